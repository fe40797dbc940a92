import type { Touch } from "../network/touched";
import type { StoredClass, StoredTrain } from "../network/trains";
import type { StoredItem } from "../stored-plans/feed-items";
import type { PlanAge } from "../stored-plans/stored-plan";

export interface PublishedPlan extends PlanAge {
  id: number;
  classId: number;
  date: string | null;
  inputsVersion: number;
}

/** One class, with what the feed last said of it and what is in force, each by date. A date of null is any day. */
export interface ClassInFeed {
  train: StoredTrain;
  trainClass: StoredClass;
  touches: Touch[];
  told: Map<string | null, StoredItem>;
  plans: Map<string | null, PublishedPlan>;
  /** The dates on which anything has been told under its names, which may have been another train's. */
  datesUnderName: Set<string | null>;
  isOff: (date: string | null) => boolean;
}
