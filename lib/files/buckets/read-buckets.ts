import type { StationBook } from "../matching/station-book";
import type { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import type { Reading } from "../records/read-records";
import type { ClassBuckets } from "./class-buckets";
import { readSoldBuckets, type LearningTerms } from "./sold-buckets";
import { readStatedBuckets } from "./stated-buckets";

/** Each class's buckets, from a table that lists them or from past sales. Only the classes that get any are given. */
export function readBuckets(
  reading: Reading,
  book: StationBook,
  matcher: TrainMatcher,
  options: ImportOptions & LearningTerms,
): Promise<ClassBuckets[]> {
  return reading.layout.kind === "buckets"
    ? readStatedBuckets(reading, book, matcher, options)
    : readSoldBuckets(reading, matcher, options);
}
