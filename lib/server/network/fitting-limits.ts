import { unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { needsOf, type Need } from "@/lib/rail/limits/station-needs";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import { capitalised, listedFew } from "@/lib/text";
import type { Store } from "../db/database";
import { withStationNames } from "./station-names";
import { loadTrains, type StoredTrain } from "./trains";

const NAMED_LIMITS = 3;

async function refuse(store: Store, unmet: readonly Need[], cause: string): Promise<void> {
  if (unmet.length === 0) return;
  const what = listedFew(unique(unmet.map((need) => need.what)), NAMED_LIMITS, "other limit");
  throw new InputError(await withStationNames(store, `${capitalised(what)} cannot be applied: ${cause}`));
}

/** Limits that are saved for one train must all apply to it, or a closure could lapse with no word. */
export function requireLimitsFit(
  store: Store,
  { stops }: StoredTrain,
  limits: DateLimits,
  savedIn: string,
): Promise<void> {
  const unmet = needsOf(limits).filter(({ isMetBy }) => !isMetBy(stops));
  return refuse(store, unmet, `the train's stops do not allow it. Change ${savedIn}.`);
}

/** Settings may be meant for other trains too, but a limit that fits none at all is a slip, or names a station by an old name. */
export async function requireLimitsFitSomeTrain(
  store: Store,
  limits: DateLimits,
  likely: readonly StoredTrain[],
): Promise<void> {
  function unmetBy(needs: Need[], trains: readonly StoredTrain[]): Need[] {
    const routes = unique(trains.map(({ stops }) => stops));
    return needs.filter(({ isMetBy }) => !routes.some(isMetBy));
  }
  const doubtful = unmetBy(needsOf(limits), likely);
  if (doubtful.length > 0)
    await refuse(
      store,
      unmetBy(doubtful, await loadTrains(store)),
      "it fits no train. Check the stations' names and their order.",
    );
}
