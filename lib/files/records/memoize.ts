const MAX_ENTRIES = 200_000;

/** Remembers what a cell's text means, since a large file repeats a few dates and names millions of times. */
export function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  function lookUp(text: string): T {
    const value = known.get(text);
    if (value !== undefined || known.has(text)) return value as T;
    if (known.size === MAX_ENTRIES) known.clear();
    // A substring keeps its whole chunk of the file alive; a copy does not.
    const copy = Buffer.from(text).toString();
    const computed = compute(copy);
    known.set(copy, computed);
    return computed;
  }
  // Most rows repeat the one before, and comparing costs less than hashing.
  let lastText: string | undefined;
  let lastValue: T;
  return (text) => {
    if (text !== lastText) {
      lastValue = lookUp(text);
      lastText = text;
    }
    return lastValue;
  };
}
