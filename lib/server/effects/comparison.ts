import { entryOf, unique } from "@/lib/collections";
import type { Losses } from "@/lib/schemas/edits";
import { compareNames, listedFew } from "@/lib/text";
import { committedStore, select, type Snapshot, type Transaction } from "../db/database";
import { remembering } from "../db/remember";
import { ticketCarrier, type TicketCarrier } from "../network/revisions";
import { loadTrains, type StoredTrain } from "../network/trains";

/** The data without a transaction's changes and with them, for the trains that it has touched. */
export interface Comparison {
  before: Snapshot;
  after: Snapshot;
  /** `now` is undefined for one that has been deleted. Trains that have been added are not here. */
  trains: { old: StoredTrain; now: StoredTrain | undefined }[];
  trainIds: number[];
  hasMerges: boolean;
  /** Any later import is the transaction's own. */
  lastImportId: number;
  /** For two positions in a train's old stops, the same station pair's ticket now, or -1. */
  carrierOf: (old: StoredTrain, now: StoredTrain) => TicketCarrier;
}

/** What a change does to one kind of data. */
export interface Found {
  kind: keyof Losses;
  lost: number;
  /** Sentences on what is lost, and on what only changes. */
  losses: string[];
  changes: string[];
}

/**
 * Another connection does not see a transaction's changes, so it reads the data as it was. The transaction has locked every train
 * that it touched, so nobody else can change those meanwhile.
 */
export async function compareWithCommitted(tx: Transaction): Promise<Comparison> {
  const touched = await select<{ trainId: number }>(
    tx,
    `SELECT DISTINCT "trainId" FROM "Touched" WHERE xmin = pg_current_xact_id()::xid`,
  );
  const [before, after] = [remembering({ ...committedStore(), clock: tx.clock }), remembering(tx)];
  const olds =
    touched.length > 0
      ? await loadTrains(
          before,
          touched.map(({ trainId }) => trainId),
        )
      : [];
  const trainIds = olds.map(({ id }) => id);
  const nows = new Map((await loadTrains(after, trainIds)).map((train) => [train.id, train]));
  const merges = await select<{ id: string; intoId: string }>(
    tx,
    `SELECT id, "intoId" FROM "StationMerge" WHERE xmin = pg_current_xact_id()::xid`,
  );
  const mergedInto = new Map(merges.map(({ id, intoId }) => [id, intoId]));
  const [last] = await select<{ id: number }>(before, `SELECT coalesce(max(id), 0) AS id FROM "Import"`);
  const carriers = new Map<string, TicketCarrier>();
  return {
    before,
    after,
    trainIds,
    trains: olds.map((old) => ({ old, now: nows.get(old.id) })),
    hasMerges: merges.length > 0,
    lastImportId: last!.id,
    carrierOf: (old, now) =>
      entryOf(carriers, `${old.revisionId} ${now.revisionId}`, () =>
        ticketCarrier(
          old.stops.map((stop) => ({ ...stop, station: mergedInto.get(stop.station) ?? stop.station })),
          now.stops,
        ),
      ),
  };
}

/** A query's rows on each side. Its first parameter is the ids of the trains. */
export function onBothSides<Row extends object>(
  { before, after, trainIds }: Comparison,
  text: string,
  ...values: unknown[]
): Promise<[Row[], Row[]]> {
  return Promise.all([
    select<Row>(before, text, [trainIds, ...values]),
    select<Row>(after, text, [trainIds, ...values]),
  ]);
}

const NAMED_TRAINS = 3;

/** Adds up an amount over trains, and remembers which they were. */
export class Tally {
  total = 0;
  private readonly names: string[] = [];

  add(amount: number, { name }: Pick<StoredTrain, "name">): void {
    if (amount <= 0) return;
    this.total += amount;
    this.names.push(name);
  }

  /** A sentence, or none if the total is 0. `trains` is such as "trains A, B and 4 others". */
  tell(sentence: (total: number, trains: string) => string): string[] {
    const names = unique(this.names).sort(compareNames);
    const trains = `${names.length === 1 ? "train" : "trains"} ${listedFew(names, NAMED_TRAINS)}`;
    return this.total > 0 ? [sentence(this.total, trains)] : [];
  }
}
