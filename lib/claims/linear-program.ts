import type { Highs, ModelData } from "highs";
import { indexesWhere, largest, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { loadHighs } from "./highs";
import { roomFor, type Problem } from "./problem";

export interface Optimum {
  allocation: number[];
  /** By good: what one more unit is worth, where amounts may be fractional. */
  prices: number[];
}

/** A search for whole numbers has no useful bound. Giving up keeps results reproducible; settling would not. */
const TIME_LIMIT_SECONDS = 30;

const OPTIONS = {
  time_limit: TIME_LIMIT_SECONDS,
  output_flag: false,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  mip_rel_gap: 0,
};

/** Scaling by a power of two loses no digits. */
function powerOfTwoNear(value: number): number {
  return value > 0 ? 2 ** Math.round(Math.log2(value)) : 1;
}

/**
 * The feasible allocation of the greatest total value, by the HiGHS solver. With
 * `whole`, for a problem in whole numbers, it is the best allocation in whole numbers.
 */
export async function maximise(
  problem: Problem,
  values: readonly number[],
  { whole = false } = {},
): Promise<Optimum> {
  const { capacities, demands } = problem;
  const reaches = demands.map((demand, index) => roomFor(problem, index, capacities, demand));
  const columns = indexesWhere(reaches, (reach, index) => reach > 0 && values[index]! > 0);
  const allocation = zeros(demands.length);
  let prices = zeros(capacities.length);

  if (columns.length > 0) {
    const highs = await loadHighs();
    // The solver's tolerances are absolute, so every row, column and the objective is brought near 1.
    const units: Units = {
      goods: capacities.map((capacity) => (whole ? 1 : powerOfTwoNear(capacity))),
      packages: reaches.map((reach) => (whole ? 1 : powerOfTwoNear(reach))),
      value: 1,
    };
    units.value =
      powerOfTwoNear(largest(columns.map((index) => values[index]! * units.packages[index]!))) / 1024;
    const model = modelOf(problem, values, columns, units);
    const relaxed = run(highs, model);
    prices = units.goods.map((unit, good) => Math.max(0, (-relaxed.rowDual[good]! * units.value) / unit));
    const integrality = columns.map(() => highs.constants.variableType.integer);
    const needsSearch =
      whole && relaxed.colValue.some((amount) => Math.abs(amount - Math.round(amount)) > 1e-7);
    const { colValue } = needsSearch ? run(highs, { ...model, integrality }) : relaxed;
    columns.forEach((index, column) => {
      const amount = whole ? Math.round(colValue[column]!) : colValue[column]! * units.packages[index]!;
      allocation[index] = Math.max(0, Math.min(demands[index]!, amount));
    });
  }
  return {
    allocation: withinCapacities(problem, allocation),
    prices: withEmptyGoodsPriced(problem, values, prices),
  };
}

interface Units {
  goods: number[];
  packages: number[];
  value: number;
}

/** HiGHS minimises unless told otherwise, so values become negative costs. */
function modelOf(problem: Problem, values: readonly number[], columns: number[], units: Units): ModelData {
  const { capacities, demands } = problem;
  const size = { numCols: columns.length, numRows: capacities.length };
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  for (const index of columns) {
    for (let good = 0; good < capacities.length; good++) {
      const amount = problem.amountOf(index, good);
      if (amount === 0) continue;
      matrix.indices.push(good);
      matrix.values.push((amount * units.packages[index]!) / units.goods[good]!);
    }
    matrix.starts.push(matrix.indices.length);
  }
  return {
    ...size,
    colCost: columns.map((index) => (-values[index]! * units.packages[index]!) / units.value),
    colLower: zeros(columns.length),
    colUpper: columns.map((index) => demands[index]! / units.packages[index]!),
    rowLower: capacities.map(() => -Infinity),
    rowUpper: capacities.map((capacity, good) => capacity / units.goods[good]!),
    matrix: { format: "csc", ...size, ...matrix },
  };
}

function run(highs: Highs, data: ModelData): { colValue: Float64Array; rowDual: Float64Array } {
  return highs.withModel(data, (model) => {
    model.options.set(OPTIONS);
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.timeLimit)
      throw new InputError(
        `No optimum was proved in ${TIME_LIMIT_SECONDS} seconds. Try a smaller problem, or fewer caps that overlap.`,
      );
    if (modelStatus !== highs.constants.modelStatus.optimal)
      throw new Error(`The solver found no optimum (HiGHS model status ${modelStatus})`);
    return model.getSolution();
  });
}

/** Takes back whatever the solver's tolerance let through. */
function withinCapacities(problem: Problem, allocation: number[]): number[] {
  const loads = problem.loadsOf(allocation);
  const overloaded = indexesWhere(loads, (load, good) => load > problem.capacities[good]!);
  return allocation.map((amount, index) => {
    const taken = overloaded.filter((good) => problem.amountOf(index, good) > 0);
    return amount * Math.min(1, ...taken.map((good) => problem.capacities[good]! / loads[good]!));
  });
}

/** Packages that need an empty good never reach the solver. That good is worth what the best of them would gain. */
function withEmptyGoodsPriced(problem: Problem, values: readonly number[], known: number[]): number[] {
  const prices = [...known];
  for (const empty of indexesWhere(problem.capacities, (capacity) => capacity === 0)) {
    problem.demands.forEach((demand, index) => {
      const amount = problem.amountOf(index, empty);
      if (demand === 0 || amount === 0) return;
      const cost = prices.reduce((total, price, good) => total + price * problem.amountOf(index, good), 0);
      prices[empty]! += Math.max(0, values[index]! - cost) / amount;
    });
  }
  return prices;
}
