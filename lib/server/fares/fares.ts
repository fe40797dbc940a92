import { unique } from "@/lib/collections";
import { FareTable, type Fare } from "@/lib/rail/network/fares";
import { stationsOf } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { remembered } from "../db/remember";
import { noteRepeats } from "../import-log/repeats";
import { Change } from "../import-log/report";
import type { StoredTrain } from "../network/trains";

/** Oldest first, so that the last entry for a pair is the one that holds. */
function selectFares(store: Store, condition: string, values: unknown[]): Promise<(Fare & { id: string })[]> {
  return select(
    store,
    `SELECT f.id, coalesce(t.name, '') AS train, f."className", f."originId" AS origin, f."destinationId" AS destination,
       trim_scale(f.amount)::text AS amount
     FROM "Fare" f LEFT JOIN "Train" t ON t.id = f."trainId" WHERE ${condition} ORDER BY f."importId", f.id`,
    values,
  );
}

/** A class's fare for each ticket. */
export async function loadFares(
  store: Store,
  { id, name, stops, revisionId, classes }: StoredTrain,
  className: string,
): Promise<(string | null)[]> {
  const table = await remembered(store, "fares", id, async () => {
    const general = await remembered(store, "general fares", revisionId, () =>
      selectFares(store, `f."trainId" IS NULL AND f."originId" = ANY($1) AND f."destinationId" = ANY($1)`, [
        stationsOf(stops),
      ]),
    );
    return new FareTable(general.concat(await selectFares(store, `f."trainId" = $1`, [id])));
  });
  const formerNames = classes.find((own) => own.name === className)?.formerNames;
  return table.byTicket(stops, ticketsOf(stops), name, className, formerNames);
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
  const trainIds = new Map(trains.map(({ id, name }) => [nameKey(name), id]));
  const [general, own] = [
    fares.filter(({ train }) => train === ""),
    fares.filter(({ train }) => train !== ""),
  ];
  const stored = await selectFares(
    tx,
    `f."trainId" IS NULL AND f."originId" = ANY($1) OR f."trainId" = ANY($2)`,
    [
      unique(general.map(({ origin }) => origin)),
      unique(own.map(({ train }) => train)).map((train) => trainIds.get(nameKey(train))),
    ],
  );
  const known = new Map(stored.map((fare) => [keyOf(fare), fare]));
  const change = new Change("fares");
  const repeated: string[] = [];
  const fresh = fares.filter((fare) => {
    const old = known.get(keyOf(fare));
    const isFresh = change.count(old?.amount, fare.amount);
    if (!isFresh) repeated.push(old!.id);
    return isFresh;
  });
  await noteRepeats(tx, importId, "Fare", repeated);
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
