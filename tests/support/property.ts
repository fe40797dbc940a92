import fc from "fast-check";

/** A seeded property. PROPERTY_RUNS multiplies the number of cases, for a deeper search by hand. */
export function forAll(arbitrary, check, runs = 300) {
  const numRuns = runs * Number(process.env.PROPERTY_RUNS ?? 1);
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: 2025, numRuns },
  );
}

/** The same for a check that must be awaited. */
export function forAllAsync(arbitrary, check, runs = 300) {
  const numRuns = runs * Number(process.env.PROPERTY_RUNS ?? 1);
  return fc.assert(
    fc.asyncProperty(arbitrary, async (value) => void (await check(value))),
    { seed: 2025, numRuns },
  );
}
