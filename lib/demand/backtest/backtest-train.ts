import { InputError } from "@/lib/errors";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { trainAndClass } from "@/lib/text";
import { candidatesFor } from "./candidates";
import { hindsightOf } from "./hindsight";
import { recommend } from "./recommend";
import { askedOn, recordSales, type Asked, type Recorded } from "./record-sales";
import { replayDay, type Replay, type RunSales } from "./replay-day";
import type { DaySplit } from "./split-days";
import type { BacktestOptions, Recommendation } from "./vocabulary";

/** Trials are many, and the differences between their days outweigh those between runs. */
const TRIAL_RUNS = 4;

export interface TrainBacktest {
  recommendation: Recommendation;
  hasFares: boolean;
  /** By policy id, in the order of the report. */
  policies: Map<string, { name: string; sales: Recorded | InputError }>;
  /** What the shared settings have to say on this train. */
  notes: string[];
}

/** Chooses a policy on a train's earlier days, and then replays its tested days. `onDay` hears of each day done. */
export async function backtestTrain(
  { history, earlier, trials, tests }: DaySplit,
  options: BacktestOptions,
  onDay: () => Promise<void> | void,
): Promise<TrainBacktest> {
  const curve = history.curveFrom(earlier);
  const candidates = candidatesFor(history, options.aim, curve);
  // A rigid plan never sells more than the same quotas with a pool, so none is recommended.
  const contenders = candidates.filter(({ selling }) => !selling.rigid);
  const trialOptions = { ...options, runs: Math.min(options.runs, TRIAL_RUNS) };
  const tried: Replay[] = [];
  for (const day of trials) {
    tried.push(await replayDay(history, day, contenders, curve, trialOptions));
    await onDay();
  }
  const recommendation = recommend(contenders, tried, options.aim);

  const asked: Asked[] = [];
  const [sales, best]: [Replay["sales"][], RunSales[][]] = [[], []];
  let [isPriced, notes] = [false, [] as string[]];
  for (const day of tests) {
    const replay = await replayDay(history, day, candidates, curve, options);
    const ideal = { ...(await hindsightOf(replay.actual)), boarded: new Int32Array(history.stops.length) };
    asked.push(askedOn(replay));
    sales.push(replay.sales);
    best.push(new Array<RunSales>(options.runs).fill(ideal));
    [isPriced, notes] = [hasFares(replay.actual), replay.actual.notes];
    await onDay();
  }

  const stations = history.stops.map(({ name }) => name);
  const record = (days: (RunSales[] | InputError)[]): Recorded | InputError =>
    days.find((runs) => runs instanceof InputError) ??
    recordSales(trainAndClass(history.train, history.className), stations, asked, days as RunSales[][]);
  const tested = new Map(
    candidates.map(({ id, name }, index) => [id, { name, sales: record(sales.map((day) => day[index]!)) }]),
  );
  const policies: TrainBacktest["policies"] = new Map([
    ["hindsight", { name: "Best in hindsight", sales: { ...(record(best) as Recorded), worstStations: [] } }],
    ["recommended", { name: "Recommended", sales: tested.get(recommendation.id)!.sales }],
    ...tested,
  ]);
  return { recommendation, hasFares: isPriced, policies, notes };
}
