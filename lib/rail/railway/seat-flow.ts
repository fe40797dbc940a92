import type { ModelData } from "highs";
import { loadHighs } from "@/lib/claims/highs";
import { entryOf, sum, unique, zeros } from "@/lib/collections";

/** People who lack a seat for one journey, or the most that a limit allows. */
export interface Want {
  people: number;
}

/** A ride that would serve them. It takes a seat on the segments `from` to `to - 1` of `free`. */
export interface Option {
  want: Want;
  /** Each is shared with the other options that it holds for. */
  limits: readonly Want[];
  free: number[];
  from: number;
  to: number;
  /** In minutes. */
  change: number;
}

/** The search for whole numbers is exact for problems up to this size, unless it needs more branches than this. */
const MOST_SEARCHED_OPTIONS = 300;
const MOST_BRANCHES = 200;
const NOISE = 1e-6;

export function roomFor({ want, limits, free, from, to }: Option): number {
  let room = want.people;
  for (const { people } of limits) room = Math.min(room, people);
  for (let segment = from; segment < to && room > 0; segment++) room = Math.min(room, free[segment]!);
  return room;
}

function take({ want, limits, free, from, to }: Option, people: number): void {
  for (const counter of [want, ...limits]) counter.people -= people;
  for (let segment = from; segment < to; segment++) free[segment]! -= people;
}

/**
 * Gives people free seats, with no seat used twice on a segment: the most people first, and then the least change of time. It answers
 * with the people on each option, and takes them off their wants and their seats off `free`.
 *
 * The linear program's answer is mostly whole. Where it is not, a small problem is searched, and a large one is rounded down, after
 * which what is left of it is small.
 */
export async function fillSeats(options: readonly Option[]): Promise<number[]> {
  const taken = zeros(options.length);
  function settle(open: readonly number[], amounts: ArrayLike<number>): number {
    let placed = 0;
    open.forEach((index, place) => {
      const people = Math.min(Math.floor(amounts[place]! + NOISE), roomFor(options[index]!));
      take(options[index]!, people);
      taken[index]! += people;
      placed += people;
    });
    return placed;
  }
  let open = [...options.keys()].sort((a, b) => options[a]!.change - options[b]!.change);
  for (;;) {
    open = open.filter((index) => roomFor(options[index]!) > 0);
    const own = open.map((index) => options[index]!);
    if (own.length === 0) return taken;
    // With only fractions of people left, the nearest option that has room takes its fill.
    if (settle(open, firstChoices(own) ?? (await solve(own))) === 0) settle(open.slice(0, 1), [Infinity]);
  }
}

/** Everyone on the nearest option, if there is room for that. It spares most parts of a railway the solver. */
function firstChoices(nearestFirst: readonly Option[]): number[] | undefined {
  const [served, left] = [new Set<Want>(), new Map<number[], number[]>()];
  const amounts = [];
  for (const { want, limits, free, from, to } of nearestFirst) {
    const people = served.has(want) ? 0 : want.people;
    if (people > 0 && limits.length > 0) return undefined;
    served.add(want);
    const seats = entryOf(left, free, () => [...free]);
    for (let segment = from; segment < to; segment++) if ((seats[segment]! -= people) < 0) return undefined;
    amounts.push(people);
  }
  return amounts;
}

async function solve(options: readonly Option[]): Promise<ArrayLike<number>> {
  const highs = await loadHighs();
  const run = (data: ModelData): Float64Array =>
    highs.withModel(data, (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0, mip_max_nodes: MOST_BRANCHES });
      const { modelStatus } = model.run();
      const { optimal, solutionLimit } = highs.constants.modelStatus;
      if (modelStatus !== optimal && modelStatus !== solutionLimit)
        throw new Error(`The solver found no flow (HiGHS model status ${modelStatus})`);
      return model.getSolution().colValue;
    });
  const model = modelOf(options);
  const relaxed = run(model);
  const isWhole = relaxed.every((amount) => Math.abs(amount - Math.round(amount)) < NOISE);
  return isWhole || options.length > MOST_SEARCHED_OPTIONS
    ? relaxed
    : run({ ...model, integrality: options.map(() => highs.constants.variableType.integer) });
}

function modelOf(options: readonly Option[]): ModelData {
  const bounds: number[] = [];
  const [wantRows, firstRows] = [new Map<Want, number>(), new Map<number[], number>()];
  const matrix = { starts: [0], indices: [] as number[] };
  for (const { want, limits, free, from, to } of options) {
    for (const counter of [want, ...limits])
      matrix.indices.push(entryOf(wantRows, counter, () => bounds.push(counter.people) - 1));
    const first = entryOf(firstRows, free, () => bounds.push(...free) - free.length);
    for (let segment = from; segment < to; segment++) matrix.indices.push(first + segment);
    matrix.starts.push(matrix.indices.length);
  }
  // One more person outweighs any change of time for all the others. The options come nearest first.
  const worth =
    1 + options.at(-1)!.change * sum(unique(options.map(({ want }) => want)).map(({ people }) => people));
  const size = { numCols: options.length, numRows: bounds.length };
  return {
    ...size,
    colCost: options.map(({ change }) => change - worth),
    colLower: zeros(options.length),
    colUpper: options.map(roomFor),
    rowLower: bounds.map(() => -Infinity),
    rowUpper: bounds,
    matrix: { format: "csc", ...size, ...matrix, values: matrix.indices.map(() => 1) },
  };
}
