import { unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { bucketsNamedIn, needsOf, type Need } from "@/lib/rail/limits/station-needs";
import { nameKey } from "@/lib/rail/network/name-key";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import { capitalised, listedFew, quoted } from "@/lib/text";
import { select, type Store } from "../db/database";
import { withStationNames } from "./station-names";
import { loadTrains, type StoredTrain } from "./trains";

const NAMED_LIMITS = 3;

async function refuse(store: Store, unmet: readonly Need[], cause: string): Promise<void> {
  if (unmet.length === 0) return;
  const what = listedFew(unique(unmet.map((need) => need.what)), NAMED_LIMITS, "other limit");
  throw new InputError(await withStationNames(store, `${capitalised(what)} cannot be applied: ${cause}`));
}

/** The first bucket that limits name and that none of these classes has, or with null, no class at all. */
async function unknownBucket(
  store: Store,
  limits: DateLimits,
  classIds: number[] | null,
): Promise<string | undefined> {
  const named = bucketsNamedIn(limits);
  if (named.length === 0) return undefined;
  const known = await select<{ name: string }>(
    store,
    `SELECT DISTINCT jsonb_path_query(sets, '$[*].buckets[*].name') #>> '{}' AS name FROM (
       SELECT DISTINCT ON ("classId") sets FROM "ClassBuckets" WHERE $1::int[] IS NULL OR "classId" = ANY($1)
       ORDER BY "classId", "importId" DESC) latest`,
    [classIds],
  );
  const keys = new Set(known.map(({ name }) => nameKey(name)));
  return named.filter((name) => !keys.has(nameKey(name))).map(quoted)[0];
}

/** Limits that are saved for one train must all apply to it, or a closure could lapse with no word. */
export async function requireLimitsFit(
  store: Store,
  { stops, classes }: StoredTrain,
  limits: DateLimits,
  savedIn: string,
): Promise<void> {
  const unmet = needsOf(limits).filter(({ isMetBy }) => !isMetBy(stops));
  await refuse(store, unmet, `the train's stops do not allow it. Change ${savedIn}.`);
  const unknown = await unknownBucket(
    store,
    limits,
    classes.map(({ id }) => id),
  );
  if (unknown)
    throw new InputError(
      `A limit names the bucket ${unknown}, which the train does not have. Change ${savedIn}.`,
    );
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
  const unknown = await unknownBucket(store, limits, null);
  if (unknown) throw new InputError(`A limit names the bucket ${unknown}, which no train has.`);
  const doubtful = unmetBy(needsOf(limits), likely);
  if (doubtful.length > 0)
    await refuse(
      store,
      unmetBy(doubtful, await loadTrains(store)),
      "it fits no train. Check the stations' names and their order.",
    );
}
