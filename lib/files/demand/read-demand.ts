import { sum } from "@/lib/collections";
import { MAX_PASSENGERS } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import { headerMeans } from "../layout/header-names";
import { columnName } from "../layout/layout";
import type { TrainMatcher } from "../matching/train-matcher";
import { readRecords, type Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";
import { DayCollector, type DemandDay, type DemandEntry } from "./day-collector";
import { demandValuesReader, type DemandValues } from "./demand-values";

/** Says which train, class and pair a record is for, or marks the record and gives undefined. It may redate the `values`. */
export type Placer = (
  record: TableRecord,
  passengers: number,
  values?: DemandValues,
) => Pick<DemandEntry, "train" | "classIndex" | "pair"> | undefined;

/** Places records on known trains. A pair is then a ticket's index. */
export function placeOnTrains(matcher: TrainMatcher): Placer {
  return (record, passengers) => {
    const train = matcher.train(record, passengers);
    const match = train === undefined ? undefined : matcher.ticket(record, train, passengers);
    const classIndex = match && matcher.classOf(record, match.train, passengers);
    return match && classIndex !== undefined
      ? { train: match.train, classIndex, pair: match.ticket }
      : undefined;
  };
}

/** Reads a demand table and, if all of it is sound, hands its days to `use` in batches, with each pair's rows summed. */
export async function readDemand(
  reading: Reading,
  place: Placer,
  use: (days: DemandDay[], share: number) => Promise<void> | void,
): Promise<void> {
  const { ledger, table } = reading;
  let mayOverstep = false;
  const valuesOf = demandValuesReader(reading);
  const collector = new DayCollector(table.roughSize);
  try {
    await readRecords(reading, (record) => {
      const values = valuesOf(record);
      const target = values && place(record, values.passengers, values);
      if (!target || record.failed) return;
      const { date, passengers, waitlisted, soldOut, daysAhead } = values;
      collector.add({
        train: target.train,
        classIndex: target.classIndex,
        pair: target.pair,
        date,
        passengers,
        waitlisted,
        soldOut,
        daysAhead,
        line: record.row.line,
      });
      ledger.passengers += passengers;
      mayOverstep ||= passengers < 0 || ledger.passengers > MAX_PASSENGERS;
    });

    if (mayOverstep) checkSums(collector, reading);
    ledger.requireSound();

    let pairCount = 0;
    for (const { days, share } of collector.batches()) {
      pairCount += sum(days.map(({ pairs }) => pairs.size));
      await use(days, share);
    }
    if (
      reading.layout.headers.some((header) => headerMeans(header, "bucket")) &&
      !reading.layout.headers.includes("quota")
    )
      ledger.notes.add(
        "Demand is kept by ticket, over all its buckets. To learn their shares and prices, load the file as buckets too.",
      );
    if (ledger.rowsUsed > pairCount) {
      ledger.notes.add(
        `Rows for the same train, date, class and pair were added up: ${counted(ledger.rowsUsed, "row")} gave ${counted(pairCount, "figure")}.`,
      );
    }
  } finally {
    collector.close();
  }
}

function checkSums(collector: DayCollector, { ledger, layout }: Reading): void {
  const column =
    layout.columns.passengers === undefined
      ? undefined
      : columnName(layout.headers, layout.columns.passengers);
  for (const { days } of collector.batches()) {
    for (const { passengers, blamedLine: line } of days.flatMap(({ pairs }) => [...pairs.values()])) {
      if (passengers < 0)
        ledger.retract({
          line,
          column,
          cause: `the passengers of this pair come to ${passengers}. A negative number is a refund, and needs a sale to undo`,
        });
      if (passengers > MAX_PASSENGERS)
        ledger.retract({
          line,
          column,
          cause: `the passengers of this pair add up to more than the limit of ${MAX_PASSENGERS.toLocaleString("en-GB")}`,
        });
    }
  }
}
