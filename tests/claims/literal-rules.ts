// Definitions 3 to 5 as the paper words them, in exact fractions. Shares no code with the engine.
import Fraction from "fraction.js";

const ZERO = new Fraction(0);
const min = (a, b) => (a.lt(b) ? a : b);
const max = (a, b) => (a.gt(b) ? a : b);
const total = (values) => values.reduce((a, b) => a.add(b), ZERO);

/** The exact value of a double. */
function exact(value) {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return new Fraction(BigInt(value), denominator);
}

function toNumber({ n, d }) {
  return Number((n << 200n) / d) / 2 ** 200;
}

// Each rule's gain for a given λ, and the values of λ at which gains bend, from the least generous on.
const DEFINITIONS = {
  cea: (d) => ({
    gains: (lambda) => d.map((left) => min(lambda, left)),
    bends: [ZERO, ...d].sort((a, b) => a.compare(b)),
  }),
  cel: (d) => ({
    gains: (lambda) => d.map((left) => max(ZERO, left.sub(lambda))),
    bends: [ZERO, ...d].sort((a, b) => b.compare(a)),
  }),
  cp: (d) => ({
    gains: (lambda) => d.map((left) => min(left.div(total(d)).mul(lambda), left)),
    bends: [ZERO, total(d)],
  }),
};

/** The steps of a rule: λ, x and d after each. */
export function literalSteps(rule, problem) {
  const capacities = problem.capacities.map(exact);
  const packages = problem.packages.map((amounts) => amounts.map(exact));
  const loads = (amounts) =>
    capacities.map((_, a) => total(amounts.map((amount, p) => amount.mul(packages[p][a]))));
  let d = problem.demands.map(exact);
  let x = d.map(() => ZERO);
  const steps = [];

  while (d.some((left) => left.gt(0))) {
    const { gains, bends } = DEFINITIONS[rule](d);
    const after = (lambda) => gains(lambda).map((gain, p) => x[p].add(gain));
    const broken = bends.findIndex((bend) => loads(after(bend)).some((load, a) => load.gt(capacities[a])));
    let lambda = bends.at(-1);
    if (broken >= 0) {
      const [from, to] = [bends[broken - 1], bends[broken]];
      const [low, high] = [loads(after(from)), loads(after(to))];
      const shares = capacities.flatMap((c, a) =>
        high[a].gt(c) ? [c.sub(low[a]).div(high[a].sub(low[a]))] : [],
      );
      lambda = from.add(to.sub(from).mul(shares.reduce(min)));
    }
    const gained = gains(lambda);
    x = after(lambda);
    const full = loads(x).map((load, a) => load.equals(capacities[a]));
    d = d.map((left, p) =>
      packages[p].some((amount, a) => amount.gt(0) && full[a]) ? ZERO : left.sub(gained[p]),
    );
    const unbounded = broken < 0 && rule !== "cel";
    steps.push({ lambda: unbounded ? Infinity : toNumber(lambda), x: x.map(toNumber), d: d.map(toNumber) });
  }
  return steps;
}

export function literalAllocation(rule, problem) {
  return literalSteps(rule, problem).at(-1)?.x ?? problem.demands.map(() => 0);
}
