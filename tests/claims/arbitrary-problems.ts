import fc from "fast-check";

const exactly = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const orZero = (arbitrary) => fc.oneof({ arbitrary: fc.constant(0), weight: 1 }, { arbitrary, weight: 7 });
const decimals = fc.integer({ min: 1000, max: 9999 }).map((digits) => digits / 1000);
const anyMagnitude = fc
  .tuple(decimals, fc.integer({ min: -6, max: 8 }))
  .map(([digits, power]) => digits * 10 ** power);

function problems(capacity, demand, amount) {
  return fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 8 })).chain(([goods, packages]) =>
    fc.record({
      capacities: exactly(capacity, goods),
      packages: exactly(exactly(fc.oneof(fc.constant(0), amount), goods), packages),
      demands: exactly(demand, packages),
    }),
  );
}

const realValued = problems(orZero(decimals), orZero(decimals), decimals);

export const PROBLEMS = {
  "ties and zeros": problems(fc.nat(12), fc.nat(6), fc.constantFrom(1, 1, 2)),
  "no scarcity": problems(
    fc.constant(1000),
    fc.nat(20),
    decimals.map((value) => value / 2),
  ),
  "real amounts": realValued,
  "one magnitude from 1e-6 to 1e9": fc
    .tuple(realValued, fc.integer({ min: -6, max: 9 }))
    .map(([problem, power]) => ({
      ...problem,
      capacities: problem.capacities.map((value) => value * 10 ** power),
      demands: problem.demands.map((value) => value * 10 ** power),
    })),
  "magnitudes from 1e-6 to 1e9 together": problems(orZero(anyMagnitude), orZero(anyMagnitude), decimals),
};

/** A problem, with speeds in up to four pieces a package, some of them pauses. */
export const PROBLEMS_WITH_SPEEDS = fc.oneof(...Object.values(PROBLEMS)).chain((problem) =>
  exactly(fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }), problem.demands.length).map((shapes) => ({
    ...problem,
    speeds: shapes.map((shape, index) => {
      const weights = shape.some(Boolean) ? shape : [1];
      const mean = weights.reduce((a, b) => a + b) / weights.length;
      return weights.map((weight, piece) => ({
        until: (piece + 1) / weights.length,
        speed: (problem.demands[index] * weight) / mean,
      }));
    }),
  })),
);

/** A billionth of the most that each package could get: a small package is not excused by a large one. */
export function tolerances({ capacities, packages, demands }) {
  return demands.map(
    (demand, p) =>
      1e-9 *
      Math.min(demand, ...packages[p].map((amount, g) => (amount ? capacities[g] / amount : Infinity))),
  );
}
