import { z } from "zod";
import type { RuleId } from "@/lib/claims/rules/registry";
import { finiteOrNull } from "@/lib/collections";
import { releaseDate } from "@/lib/files/write/quota-table";
import { closedControls, openControls } from "@/lib/rail/controls/controls";
import { bucketFields } from "@/lib/rail/network/buckets";
import { ticketsIn, type DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { FIRST_COME } from "@/lib/rail/policy/policy";
import { settingsOf } from "@/lib/schemas/plan-settings";
import { publicationsResult, type FeedItem } from "@/lib/schemas/results/feed";
import { stopsResult } from "@/lib/schemas/results/network";
import { select } from "../db/database";
import { stopNamer } from "../network/station-names";
import { query } from "../operation/operation";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";
import type { LastWord } from "./last-words";

/** Long trains make a page shorter than its limit. */
const MAX_QUOTAS = 100_000;

interface Row extends Omit<LastWord, "planDate"> {
  at: string;
  stops: unknown;
  isRepeat: boolean;
  size: number;
}

export const listPublications = query({
  summary:
    "Poll for the plans published since an earlier call, and those that have ended, oldest first. None is missed, and a later item for a class and date replaces an earlier",
  heavy: "computation",
  input: z.object({
    after: z
      .int()
      .min(0)
      .max(2 ** 31 - 1)
      .default(0)
      .describe("The `next` of the last call"),
    limit: z.int().min(1).max(1000).default(100),
  }),
  result: publicationsResult,
  async run({ after, limit }, tx) {
    const rows = await select<Row>(
      tx,
      `SELECT u.id, event, "planId", "replacedId", to_json(at) AS at, "trainId", u."classId", u."trainName", u."className", u.date::text,
         u.seats, u.stops, "isRepeat", cardinality(p.quotas) AS size
       FROM "Publication" u JOIN "Plan" p ON p.id = "planId" WHERE u.id > $1 ORDER BY u.id LIMIT $2`,
      [after, limit + 1],
    );
    let quotasSoFar = 0;
    const page = rows
      .slice(0, limit)
      .filter(({ size }, index) => (quotasSoFar += size) <= MAX_QUOTAS || index === 0);
    const plans = await loadPlans(
      tx,
      page.map(({ planId }) => planId),
    );
    const contents = page.map((row, index) => contentOf(row, plans[index]!));
    const named = await stopNamer(
      tx,
      contents.map(({ stops }) => stops),
    );
    const items = page.map((row, index) =>
      itemOf(row, plans[index]!.rule, { ...contents[index]!, stops: named(contents[index]!.stops) }),
    );
    return { items, next: page.at(-1)?.id ?? after, hasMore: rows.length > page.length };
  },
});

type Content = Pick<StoredPlan, "controls" | "pool" | "settings"> &
  Pick<DepartureInputs, "stops" | "tickets">;

function contentOf(
  { event, seats, stops: stored }: Row,
  { inputs, controls, pool, settings }: StoredPlan,
): Content {
  if (event === "published")
    return { stops: inputs.stops, tickets: inputs.tickets, controls, pool, settings };
  if (event === "withdrawn") {
    const stops = stopsResult.parse(stored);
    const onSale = seats.length > 0 ? seats : sameSeats(stops, 0);
    return {
      stops,
      controls: openControls(onSale, ticketsOf(stops).length),
      pool: onSale,
      settings: settingsOf(FIRST_COME),
    };
  }
  const closed = closedControls(pool.length, controls.quotas.length);
  return {
    stops: inputs.stops,
    tickets: inputs.tickets,
    controls: closed,
    pool: closed.seatsOnSale,
    settings: { rigid: true },
  };
}

function itemOf(row: Row, rule: RuleId, { controls, pool, settings, ...layout }: Content): FeedItem {
  const { stops } = layout;
  const { id, at, event, isRepeat, planId, replacedId, trainId, classId, trainName, className, date } = row;
  const tickets = ticketsIn(layout).map(({ from, to, bucket }) => ({
    origin: stops[from]!.name,
    originCode: stops[from]!.code,
    originId: stops[from]!.station,
    destination: stops[to]!.name,
    destinationCode: stops[to]!.code,
    destinationId: stops[to]!.station,
    firstSegment: from,
    lastSegment: to - 1,
    ...bucketFields(bucket),
  }));
  return {
    cursor: id,
    at,
    event,
    isRepeat,
    planId,
    replacedId,
    trainId,
    classId,
    train: trainName,
    class: className,
    date,
    rule,
    stops,
    quotas: tickets.map((names, ticket) => ({
      ...names,
      quota: controls.quotas[ticket]!,
      ceiling: finiteOrNull(controls.ceilings[ticket]!),
      planned: controls.planned[ticket]!,
      sold: controls.sold[ticket]!,
    })),
    pool: pool.map((seats, segment) => ({
      from: stops[segment]!.name,
      to: stops[segment + 1]!.name,
      seats,
      seatsOnSale: controls.seatsOnSale[segment]!,
    })),
    caps: controls.caps.map(({ name, max, tickets: members }) => ({
      name,
      cap: max,
      tickets: members.map((ticket) => tickets[ticket]!),
    })),
    releaseDays: controls.releaseDays,
    releaseDate: releaseDate(date ?? "", controls) || null,
    settings,
  };
}
