import { select, type Store } from "../database";
import { effect } from "../removal";

/** What goes with these trains, apart from what one import brought. */
export async function effectsOfDeleting(
  store: Store,
  trainIds: number[],
  apartFromImport = 0,
): Promise<string[]> {
  const daysIn = (table: string): string =>
    `(SELECT count(DISTINCT ("trainId", date))::int FROM "${table}" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1) AND "importId" <> $2)`;
  const [counts] = await select<Record<"demand" | "seats" | "fares" | "plans", number>>(
    store,
    `SELECT ${daysIn("Demand")} AS demand, ${daysIn("DatedSeats")} AS seats,
       (SELECT count(DISTINCT ("trainId", "className", "originId", "destinationId"))::int FROM "Fare" WHERE "trainId" = ANY($1) AND "importId" <> $2) AS fares,
       (SELECT count(*)::int FROM "Plan" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1)) AS plans`,
    [trainIds, apartFromImport],
  );
  const { demand, seats, fares, plans } = counts!;
  return [
    ...effect(demand, "day", "days", "of demand will be deleted."),
    ...effect(seats, "day", "days", "of seats by date will be deleted."),
    ...effect(fares, "fare", "fares", "will be deleted."),
    ...effect(plans, "saved plan", "saved plans", "will be kept."),
  ];
}
