import { unique } from "@/lib/collections";
import { faresByTicket, type Fare } from "@/lib/rail/network/fares";
import { normalMoney } from "@/lib/rail/network/money";
import { nameKey } from "@/lib/rail/network/name-key";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { Change } from "../import-log/report";
import type { StoredTrain } from "../network/trains";

/** Oldest first, so that the last entry for a pair is the one that holds. */
async function selectFares(store: Store, condition: string, values: unknown[]): Promise<Fare[]> {
  const fares = await select<Fare>(
    store,
    `SELECT coalesce(t.name, '') AS train, f."className", f."originId" AS origin, f."destinationId" AS destination, f.amount::text
     FROM "Fare" f LEFT JOIN "Train" t ON t.id = f."trainId" WHERE ${condition} ORDER BY f."importId", f.id`,
    values,
  );
  return fares.map((fare) => ({ ...fare, amount: fare.amount && normalMoney(fare.amount) }));
}

/** A class's fare for each ticket. */
export async function loadFares(
  store: Store,
  { id, name, stops }: StoredTrain,
  className: string,
): Promise<(string | null)[]> {
  const fares = await selectFares(
    store,
    `f."originId" = ANY($1) AND f."destinationId" = ANY($1) AND (f."trainId" IS NULL OR f."trainId" = $2)`,
    [stops.map(({ station }) => station), id],
  );
  return faresByTicket(stops, ticketsOf(stops), fares, name, className);
}

/** Stores, as an import's layer, the fares that differ from those in force. */
export async function storeFares(
  tx: Transaction,
  importId: number,
  fares: readonly Fare[],
  trains: readonly StoredTrain[],
): Promise<Change> {
  const keyOf = ({ train, className, origin, destination }: Fare): string =>
    [nameKey(train), nameKey(className), origin, destination].join("\t");
  const stored = await selectFares(tx, `f."originId" = ANY($1)`, [unique(fares.map(({ origin }) => origin))]);
  const amounts = new Map(stored.map((fare) => [keyOf(fare), fare.amount]));
  const trainIds = new Map(trains.map(({ id, name }) => [nameKey(name), id]));
  const change = new Change("fares");
  const fresh = fares.filter((fare) => change.count(amounts.get(keyOf(fare)), fare.amount));
  await copyRows(
    tx,
    "Fare",
    fresh.map(({ train, className, origin, destination, amount }) => ({
      importId,
      trainId: train === "" ? null : trainIds.get(nameKey(train))!,
      className,
      originId: origin,
      destinationId: destination,
      amount,
    })),
  );
  return change;
}
