/** Some of a train's departures whose data has changed. A null class is every class, and a null end is open. */
export interface Touch {
  trainId: number;
  classId: number | null;
  first: string | null;
  last: string | null;
}

export const TOUCH_COLUMNS = `"trainId", "classId", first::text, last::text`;

export function touchesOfClass(touches: readonly Touch[], classId: number): Touch[] {
  return touches.filter((touch) => (touch.classId ?? classId) === classId);
}

/** The plan for any day, whose date is null, is touched by whatever has no last day. */
export function isTouched(touches: readonly Touch[], date: string | null): boolean {
  return touches.some(({ first, last }) =>
    date === null ? last === null : (first ?? date) <= date && date <= (last ?? date),
  );
}

/** The shortest period that holds them all. */
export function spanOfTouches(touches: readonly Touch[]): Pick<Touch, "first" | "last"> {
  const ends = (end: "first" | "last"): (string | null)[] =>
    touches.some((touch) => touch[end] === null) ? [null] : touches.map((touch) => touch[end]).sort();
  return { first: ends("first")[0] ?? null, last: ends("last").at(-1) ?? null };
}
