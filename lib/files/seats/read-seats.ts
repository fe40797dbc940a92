import { MAX_SEATS } from "@/lib/rail/network/line";
import type { TrainMatcher } from "../matching/train-matcher";
import { readRecords, type Reading } from "../records/read-records";

/** Seats on every segment of one train and class, on one date or, with none, as a rule. The train and class are indexes. */
export interface DatedSeats {
  train: number;
  classIndex: number;
  date: string | null;
  seats: number;
}

export async function readSeats(reading: Reading, matcher: TrainMatcher): Promise<DatedSeats[]> {
  const found = new Map<string, DatedSeats & { line: number }>();
  await readRecords(reading, (record) => {
    const date = record.date();
    if (date === null && record.has("date") && !record.failed) record.fault("date", "the date is blank");
    const seats = record.number("seats", { max: MAX_SEATS, whole: true });
    const train = matcher.train(record);
    const classIndex = train === undefined ? undefined : matcher.classOf(record, train);
    if (record.failed || train === undefined || classIndex === undefined) return;
    const key = [train, classIndex, date].join();
    const earlier = found.get(key);
    if (!earlier) found.set(key, { train, classIndex, date, seats, line: record.row.line });
    else if (earlier.seats === seats) record.setAside("repeated");
    else
      record.fault(
        "seats",
        `line ${earlier.line} gives this train ${earlier.seats} seats${date ? " on the same date" : ""}, not ${seats}`,
      );
  });
  reading.ledger.requireSound();
  if ([...found.values()].every(({ date }) => date === null))
    reading.ledger.notes.add("The file has no dates, so these were taken as the trains' usual seats.");
  return [...found.values()];
}
