import type { z } from "zod";
import { sum } from "@/lib/collections";
import { CAUSES, rankOf, type CauseKind } from "@/lib/demand/standing/causes";
import { todaySchema } from "@/lib/schemas/desk";
import { todayResult, type StandingSummary } from "@/lib/schemas/results/desk";
import { select, transaction, type Snapshot, type Store } from "../db/database";
import { startDay } from "../in-force/start-day";
import { operation } from "../operation/operation";
import { pendingTrains, refreshStandings } from "../standings/refresh-standings";
import { draftsOnNoRow, failedTrains, rejectedNotice, scheduleTroubles } from "./notices";

/** A few changes are worked out while the reader waits, so that Today shows an edit at once. A worker does the rest. */
const CATCH_UP_MS = 1500;

type Request = z.output<typeof todaySchema>;
type Today = z.output<typeof todayResult>;

export const getToday = operation({
  summary:
    "Get the coming departures that need attention: harm first, then what waits, and then by what acting would gain",
  role: "viewer",
  heavy: "computation",
  input: todaySchema,
  result: todayResult,
  async run(request) {
    const end = performance.now() + CATCH_UP_MS;
    const hasTime = (): boolean => performance.now() < end;
    await startDay(hasTime);
    const failures = new Map<number, unknown>();
    await refreshStandings(hasTime, { waits: true, onFailure: (id, error) => failures.set(id, error) });
    return transaction((tx) => readToday(tx, request, failures), { snapshot: true });
  },
});

async function readToday(store: Snapshot, request: Request, failures: Map<number, unknown>): Promise<Today> {
  const { today } = store.clock;
  const totals = await select<{ cause: CauseKind; isSetAside: boolean; departures: number; refused: number }>(
    store,
    `SELECT cause, "isSetAside", sum(departures)::int AS departures, sum(refused) AS refused FROM "StandingTotal"
     WHERE date >= $1 GROUP BY 1, 2 HAVING sum(departures) > 0 ORDER BY array_position($2::text[], cause)`,
    [today, CAUSES],
  );
  const shown = totals.filter(({ isSetAside }) => isSetAside === request.setAside);
  const matching = shown.filter(({ cause }) => cause === (request.cause ?? cause));
  const items = await mostUrgent(
    store,
    matching.map(({ cause }) => cause),
    request,
  );
  const troubles = await scheduleTroubles(store);
  return {
    items,
    others: sum(matching.map(({ departures }) => departures)) - items.length,
    counts: shown,
    refused: sum(shown.map(({ refused }) => refused)),
    setAside:
      sum(totals.map(({ isSetAside, departures }) => (isSetAside ? departures : 0))) +
      troubles.filter(({ isSetAside }) => isSetAside).length,
    notices: [
      ...troubles.filter(({ isSetAside }) => isSetAside === request.setAside),
      ...(request.setAside
        ? []
        : [
            ...(await rejectedNotice(store)),
            ...(await failedTrains(store, failures)),
            ...(await draftsOnNoRow(store)),
          ]),
    ],
    pending: (await pendingTrains(store)).length,
    today,
    steps: await stepsDone(store),
  };
}

/** An index gives each cause's heaviest, so this reads about as many rows as it shows. */
async function mostUrgent(
  store: Snapshot,
  causes: readonly CauseKind[],
  { setAside, perCause = Infinity, page, pageSize }: Request,
): Promise<Today["items"]> {
  const rows = await select<
    Pick<Today["items"][number], "trainId" | "trainName" | "className" | "date"> & {
      content: StandingSummary;
    }
  >(
    store,
    `SELECT t.id AS "trainId", t.name AS "trainName", c.name AS "className", date::text, content FROM (
       SELECT rank, s.* FROM unnest($1::text[], $2::int[]) wanted (kind, rank), LATERAL (
         SELECT weight, date, "classId", content FROM "Standing" WHERE cause = kind AND (signs <@ "signsSetAside") = $3 AND date >= $4
         ORDER BY weight DESC, date, "classId" LIMIT $5) s
       ORDER BY rank, weight DESC, date, "classId" LIMIT $6 OFFSET $7) s
     JOIN "TrainClass" c ON c.id = "classId" JOIN "Train" t ON t.id = c."trainId" ORDER BY rank, weight DESC, s.date, "classId"`,
    [
      causes,
      causes.map(rankOf),
      setAside,
      store.clock.today,
      Math.min(perCause, page * pageSize),
      pageSize,
      (page - 1) * pageSize,
    ],
  );
  return rows.map(({ content, ...names }) => ({ ...names, ...content }));
}

async function stepsDone(store: Store): Promise<z.output<typeof todayResult>["steps"]> {
  const hasAny = (table: string): string =>
    `EXISTS (SELECT FROM own, LATERAL (SELECT FROM "${table}" WHERE "classId" = own.id LIMIT 1) found)`;
  const [steps] = await select<z.output<typeof todayResult>["steps"]>(
    store,
    `WITH own AS NOT MATERIALIZED (SELECT id FROM "TrainClass" WHERE "trainId" <> ALL(ARRAY(
       SELECT "trainId" FROM "TrainChange" WHERE "importId" = ANY(ARRAY(SELECT id FROM "Import" WHERE kind = 'examples')))))
     SELECT EXISTS (SELECT FROM own) AS stops, ${hasAny("Demand")} AS demand, ${hasAny("Plan")} AS draft, ${hasAny("Publication")} AS published`,
  );
  return steps!;
}
