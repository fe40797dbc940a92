import { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import { releaseDate } from "@/lib/files/write/quota-table";
import { bucketFields } from "@/lib/rail/network/buckets";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import type { Stop } from "@/lib/rail/network/line";
import { publicationsResult, type FeedItem } from "@/lib/schemas/results/feed";
import { select } from "../db/database";
import { stopNamer } from "../network/station-names";
import { query } from "../operation/operation";
import { ITEM_COLUMNS, ITEMS, type StoredItem } from "../stored-plans/feed-items";
import { loadOffers, type Offer } from "../stored-plans/offers";

/** Long trains make a page shorter than its limit. */
const MAX_QUOTAS = 100_000;

interface Row extends StoredItem {
  at: string;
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
      `SELECT ${ITEM_COLUMNS}, to_json(at) AS at, "isRepeat", cardinality(p.quotas) AS size FROM ${ITEMS} WHERE u.id > $1 ORDER BY u.id LIMIT $2`,
      [after, limit + 1],
    );
    let quotasSoFar = 0;
    const page = rows
      .slice(0, limit)
      .filter(({ size }, index) => (quotasSoFar += size) <= MAX_QUOTAS || index === 0);
    const offers = await loadOffers(tx, page, { withDemand: false });
    const named = await stopNamer(
      tx,
      offers.map(({ inputs }) => inputs.stops),
    );
    const items = page.map((row, index) => itemOf(row, offers[index]!, named(offers[index]!.inputs.stops)));
    return { items, next: page.at(-1)?.id ?? after, hasMore: rows.length > page.length };
  },
});

function itemOf(
  row: Row,
  { rule, inputs, controls, pool, settings, cuts, lapse }: Offer,
  stops: Stop[],
): FeedItem {
  const { id, at, event, isRepeat, planId, replacedId, trainId, classId, trainName, className, date } = row;
  const tickets = ticketsIn(inputs).map(({ from, to, bucket }) => ({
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
      ...(lapse && { ceilingAfterLapse: finiteOrNull(lapse.ceilings[ticket]!) }),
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
    lapseDate: lapse?.date ?? null,
    cutFor: cuts,
    settings,
  };
}
