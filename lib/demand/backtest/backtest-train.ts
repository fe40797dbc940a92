import { InputError } from "@/lib/errors";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { trainAndClass } from "@/lib/text";
import type { DatedSales } from "../history/sales-day";
import { candidatesFor, contendersAmong, onSaleCandidates, type Candidate } from "./candidates";
import { hindsightOf } from "./hindsight";
import { recommend } from "./recommend";
import { askedOn, recordSales, type Asked, type Recorded } from "./record-sales";
import { asBookedReplayer, overallCurve } from "./replay-as-booked";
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
  const curve = options.order === "as-booked" ? overallCurve(history, earlier) : history.curveFrom(earlier);
  const isAsBooked = options.order === "as-booked";
  const replay = isAsBooked
    ? asBookedReplayer(history, earlier)
    : (day: DatedSales, tried: readonly Candidate[], given: BacktestOptions) =>
        replayDay(history, day, tried, curve, given);
  const candidates = [
    ...candidatesFor(history, options.aim, curve),
    ...(isAsBooked || options.aim === "fair" || history.bucketed
      ? onSaleCandidates(history, options.aim)
      : []),
  ].filter(({ replans }) => isAsBooked || !replans);
  const contenders = contendersAmong(candidates, options);
  const trialOptions = { ...options, runs: Math.min(options.runs, TRIAL_RUNS) };
  const tried: Replay[] = [];
  for (const day of trials) {
    tried.push(await replay(day, contenders, trialOptions));
    await onDay();
  }
  const recommendation = recommend(contenders, tried, options.aim);

  const asked: Asked[] = [];
  const [sales, best]: [Replay["sales"][], RunSales[][]] = [[], []];
  let [isPriced, notes] = [false, [] as string[]];
  for (const day of tests) {
    const replayed = await replay(day, candidates, options);
    const ideal = { ...(await hindsightOf(replayed.actual)), boarded: new Int32Array(history.stops.length) };
    asked.push(askedOn(replayed));
    sales.push(replayed.sales);
    best.push(new Array<RunSales>(options.runs).fill(ideal));
    [isPriced, notes] = [hasFares(replayed.actual), replayed.actual.notes];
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
    [
      "hindsight",
      { name: "Best in hindsight", sales: { ...(record(best) as Recorded), worstStations: [], buckets: [] } },
    ],
    ["recommended", { name: "Recommended", sales: tested.get(recommendation.id)!.sales }],
    ...tested,
  ]);
  return { recommendation, hasFares: isPriced, policies, notes };
}
