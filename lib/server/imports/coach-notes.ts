import { lostCoaches } from "@/lib/rail/network/train";
import { listedFew } from "@/lib/text";
import type { StoredTrain } from "../network/trains";

const NAMED = 10;

/** What a file of stops or seats meets in trains that list coaches. `overruled` are those whose seats it contradicts. */
export function coachNotes(
  changed: readonly { before: StoredTrain; after: StoredTrain }[],
  overruled: ReadonlySet<string>,
): string[] {
  const lost = changed.flatMap(({ before, after }) =>
    before.classes.flatMap((old) =>
      lostCoaches(old, after.classes.find(({ id }) => id === old.id) ?? {}).map(
        (coach) => `coach ${coach} of ${before.name}`,
      ),
    ),
  );
  return [
    overruled.size > 0 &&
      `The file's seats were not used for ${listedFew([...overruled], NAMED, "other train")}, where seats follow from coaches. Change the coaches instead.`,
    lost.length > 0 &&
      `The file leaves no place for ${listedFew(lost, NAMED)}. Undoing the import brings coaches back.`,
  ].filter((note) => note !== false);
}
