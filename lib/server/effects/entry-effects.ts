import { sum } from "@/lib/collections";
import { capitalised, counted, listed } from "@/lib/text";
import { onBothSides, Tally, type Comparison, type Found } from "./comparison";

const ofClasses = (table: string, counting = "*"): string =>
  `SELECT count(${counting}) FROM "${table}" JOIN "TrainClass" c ON c.id = "classId" WHERE c."trainId" = t.id`;

/** The other things that a planner enters, each with an SQL query for how many the train `t` has. */
const ENTRIES = [
  ["day of seats by date", "days of seats by date", ofClasses("DatedSeats", `DISTINCT ("classId", date)`)],
  [
    "coach",
    "coaches",
    `SELECT coalesce(sum(jsonb_array_length(coaches)), 0) FROM "TrainClass" WHERE "trainId" = t.id`,
  ],
  [
    "list of buckets",
    "lists of buckets",
    `SELECT count(*) FROM "TrainClass" c WHERE "trainId" = t.id
       AND (SELECT sets FROM "ClassBuckets" WHERE "classId" = c.id ORDER BY "importId" DESC LIMIT 1) <> '[]'`,
  ],
  ["date with limits", "dates with limits", ofClasses("DateLimits")],
  ["saved policy", "saved policies", ofClasses("Policy")],
  ["forecast adjustment", "forecast adjustments", ofClasses("Adjustment")],
  ["event", "events", `SELECT count(*) FROM "Event" WHERE "trainId" = t.id`],
  ["booking curve", "booking curves", ofClasses("BookingCurve")],
  ["set of current quotas", "sets of current quotas", ofClasses("CurrentQuotas")],
  [
    "choice in Borrow history",
    "choices in Borrow history",
    `SELECT count("similarTrainId") + coalesce(sum(jsonb_array_length(stops)), 0) FROM "Borrowing" WHERE "trainId" = t.id`,
  ],
] as const;

export async function entryEffects(comparison: Comparison): Promise<Found> {
  const [had, has] = (
    await onBothSides<{ id: number; counts: number[] }>(
      comparison,
      `SELECT id, ARRAY[${ENTRIES.map(([, , count]) => `(${count})::int`).join()}] AS counts FROM "Train" t WHERE id = ANY($1)`,
    )
  ).map((rows) => new Map(rows.map(({ id, counts }) => [id, counts])));
  const [lost, totals] = [new Tally(), ENTRIES.map(() => 0)];
  for (const { old } of comparison.trains) {
    const fewer = had!
      .get(old.id)!
      .map((count, entry) => Math.max(0, count - (has!.get(old.id)?.[entry] ?? 0)));
    fewer.forEach((count, entry) => (totals[entry]! += count));
    lost.add(sum(fewer), old);
  }
  const parts = ENTRIES.flatMap(([one, many], entry) =>
    totals[entry] ? counted(totals[entry], one, many) : [],
  );
  return {
    kind: "edits",
    lost: lost.total,
    losses: lost.tell((_, names) => `${capitalised(names)} will lose ${listed(parts)}.`),
    changes: [],
  };
}
