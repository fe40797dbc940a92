import type { Store } from "../db/database";

/** The trains whose stops, classes, days or seats these imports set. */
export async function trainsTouchedBy({ db }: Store, importIds: number[]): Promise<number[]> {
  const inImports = { some: { importId: { in: importIds } } };
  const trains = await db.train.findMany({
    where: { OR: [{ changes: inImports }, { classes: { some: { datedSeats: inImports } } }] },
    select: { id: true },
  });
  return trains.map(({ id }) => id);
}
