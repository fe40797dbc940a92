import { groupBy } from "@/lib/collections";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { counted } from "@/lib/text";
import { select, type Store } from "../db/database";
import { loadHistory, type Period } from "../demand/history";
import type { StoredTrain } from "../network/trains";
import { onBothSides, Tally, type Comparison, type Found } from "./comparison";

/** A figure is lost when its station pair is left with none on that day. One that gives way to another has only changed. */
export async function historyEffects(comparison: Comparison): Promise<Found> {
  const { before, after, trains, hasMerges, carrierOf } = comparison;
  const periodOf = await doubtfulPeriods(comparison);
  const [lost, changedDays] = [new Tally(), new Tally()];
  const totals = { lostDays: new Set<string>(), onLostDays: 0, from: 0, to: 0 };

  for (const { old, now } of trains)
    for (const { id } of old.classes) {
      const isKept = now?.classes.some((item) => item.id === id) ?? false;
      const period = periodOf(id, hasMerges || now?.revisionId !== old.revisionId);
      if (!period) continue;
      const days = new Map(
        (isKept ? await loadDays(after, id, now!, period) : []).map((day) => [day.date, day]),
      );
      const places = ticketsOf(old.stops).map(({ from, to }) =>
        isKept ? carrierOf(old, now!)(from, to) : -1,
      );
      for (const day of await loadDays(before, id, old, period)) {
        const { had, gone, from, to, isChanged } = compareDay(day, places, days.get(day.date));
        lost.add(gone, old);
        if (gone > 0) {
          totals.lostDays.add(day.date ?? "");
          totals.onLostDays += had;
        }
        if (!isChanged) continue;
        changedDays.add(1, old);
        totals.from += from;
        totals.to += to;
      }
    }

  const whole = (count: number): string => Math.round(count).toLocaleString("en-GB");
  const hidden = await hiddenOnReplacedDays(comparison);
  const passengers = Math.ceil(lost.total - 1e-6);
  return {
    kind: "passengers",
    lost: Math.max(0, passengers) + Math.ceil(hidden.total),
    losses: lost
      .tell((total, names) => {
        const left = totals.onLostDays - total;
        const days = counted(totals.lostDays.size, "day");
        const fall =
          left < 0.5
            ? `, over ${days}`
            : `, which falls from ${whole(totals.onLostDays)} to ${whole(left)} on ${days}`;
        return `${counted(passengers, "passenger")} will leave the history of ${names}${fall}.`;
      })
      .concat(
        hidden.tell(
          (total, names) =>
            `${counted(Math.ceil(total), "passenger")} of former stops will leave the history of ${names}, and putting those stops back will not show them.`,
        ),
      ),
    changes: changedDays.tell(
      (days, names) =>
        `${lost.total > 0 ? "Other figures" : "Figures"} in the history of ${names} will change for ${counted(days, "departure")}, from ${whole(totals.from)} to ${whole(totals.to)} passengers.`,
    ),
  };
}

/** A day is stored on the train's present stops, so replacing it drops what it had for stops that are off the route for now. */
async function hiddenOnReplacedDays({ after, trains, lastImportId }: Comparison): Promise<Tally> {
  const unchanged = new Map(
    trains.flatMap(({ old, now }) => (old.revisionId === now?.revisionId ? [[old.id, old] as const] : [])),
  );
  const rows = await select<{ trainId: number; passengers: number }>(
    after,
    `SELECT "trainId", sum(p.passengers) AS passengers FROM "TrainClass" c
     JOIN "Demand" d ON d."classId" = c.id AND d."importId" > $1,
     LATERAL (SELECT * FROM "Demand" WHERE "classId" = c.id AND (date = d.date OR date IS NULL AND d.date IS NULL) AND "importId" <= $1
       ORDER BY "importId" DESC LIMIT 1) old,
     unnest(old.origins, old.destinations, old.passengers) p (origin, destination, passengers)
     WHERE "trainId" = ANY($2) AND old."revisionId" <> d."revisionId" AND EXISTS (
       SELECT FROM "RouteStop" s WHERE "revisionId" = old."revisionId" AND position IN (origin, destination) AND "stationId" IS NOT NULL
         AND NOT EXISTS (SELECT FROM "RouteStop" WHERE "revisionId" = d."revisionId" AND "stationId" = s."stationId"))
     GROUP BY 1`,
    [lastImportId, [...unchanged.keys()]],
  );
  const hidden = new Tally();
  for (const { trainId, passengers } of rows) hidden.add(passengers, unchanged.get(trainId)!);
  return hidden;
}

/** `places` has, for each old ticket, its index now or -1. `from` and `to` count the pairs that still have a figure. */
function compareDay(
  old: SalesDay,
  places: readonly number[],
  now: SalesDay | undefined,
): Record<"had" | "gone" | "from" | "to", number> & { isChanged: boolean } {
  const found = { had: 0, gone: 0, from: 0, to: 0, isChanged: false };
  const carried = new Float64Array(now?.passengers.length ?? 0);
  old.passengers.forEach((count, ticket) => {
    if (!count) return;
    found.had += count;
    if (now?.passengers[places[ticket]!]) carried[places[ticket]!]! += count;
    else found.gone += count;
  });
  now?.passengers.forEach((count, ticket) => {
    found.from += carried[ticket]!;
    found.to += count || 0;
    found.isChanged ||= Math.abs((count || 0) - carried[ticket]!) > 1e-6;
  });
  return found;
}

async function loadDays(
  store: Store,
  classId: number,
  { stops }: StoredTrain,
  period: Period,
): Promise<SalesDay[]> {
  return [
    ...(await loadHistory(store, classId, stops, "undated")),
    ...(await loadHistory(store, classId, stops, period)),
  ];
}

/** Spares reading a fleet's history after an import that only adds days. Undefined for a class whose days are all as they were. */
async function doubtfulPeriods(
  comparison: Comparison,
): Promise<(classId: number, hasOtherStops: boolean) => Period | undefined> {
  const { lastImportId } = comparison;
  const [had, has] = (
    await onBothSides<{ id: number; rows: number }>(
      comparison,
      `SELECT id, (SELECT count(*)::int FROM "Demand" WHERE "classId" = c.id AND "importId" <= $2) AS rows FROM "TrainClass" c WHERE "trainId" = ANY($1)`,
      lastImportId,
    )
  ).map((counts) => new Map(counts.map(({ id, rows }) => [id, rows])));
  const replaced = await select<{ classId: number; from: string | null; to: string | null }>(
    comparison.after,
    `SELECT "classId", min(date)::text AS "from", max(date)::text AS "to" FROM "Demand" d
     WHERE "importId" > $1 AND "classId" = ANY($2)
       AND (date IS NULL OR EXISTS (SELECT FROM "Demand" WHERE "classId" = d."classId" AND date = d.date AND "importId" <= $1)) GROUP BY 1`,
    [lastImportId, [...had!].flatMap(([id, rows]) => (rows > 0 ? id : []))],
  );
  const spans = groupBy(replaced, ({ classId }) => classId);
  return (classId, hasOtherStops) => {
    if (!had!.get(classId)) return undefined;
    if (hasOtherStops || had!.get(classId) !== has!.get(classId)) return {};
    const [span] = spans.get(classId) ?? [];
    return span && { from: span.from ?? "infinity", to: span.to ?? "infinity" };
  };
}
