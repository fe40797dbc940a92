import type { BucketSet } from "@/lib/rail/network/bucket-sets";

/** What a file gives one class. `train` and `classIndex` are positions among the trains that it was read for. */
export interface ClassBuckets {
  train: number;
  classIndex: number;
  sets: BucketSet[];
  /** By pair: fares that past prices show, for the pairs that have none. */
  fares?: (string | null)[];
}
