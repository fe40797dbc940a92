import { entryOf, sum } from "@/lib/collections";
import { fieldError, InputError, placed } from "@/lib/errors";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { counted, firstFew, trainAndClass } from "@/lib/text";
import { backtestTrain, type TrainBacktest } from "./backtest-train";
import { addBuckets, byService, LISTED_STATIONS, type Recorded } from "./record-sales";
import { addRecord, type SalesRecord } from "./sales-record";
import { scorer } from "./score";
import { splitDays } from "./split-days";
import type { TrainHistory } from "./train-history";
import type { Backtest, BacktestOptions, TrainResult } from "./vocabulary";

const MOST_NOTES = 20;

/** A policy over all the trains so far. */
type Total = Recorded & { name: string; trains: number; fault?: string };

/** Trains are taken one at a time, so that only one history need be in memory. */
export interface Histories {
  size: number;
  histories: AsyncIterable<TrainHistory> | Iterable<TrainHistory>;
}

/**
 * Plans each past departure from earlier days alone under every policy, replays its demand as booking requests, and
 * recommends a policy for each train. The same arguments always give the same result.
 */
export async function backtest(
  given: Histories,
  options: BacktestOptions,
  onProgress: (share: number, stage: string) => Promise<void> | void = () => {},
): Promise<Backtest> {
  const { from, to } = options;
  if (to && to < from) throw fieldError("to", "The last day to test is before the first.");
  const totals = new Map<string, Total>();
  const trains: TrainResult[] = [];
  const notes: string[] = [];
  let [seen, skipped, unpriced, idle] = [0, 0, 0, 0];

  for await (const history of given.histories) {
    const { train, className } = history;
    const name = trainAndClass(train ? `Train ${train}` : "The train", className);
    const position = seen++;
    try {
      const split = splitDays(history, options);
      const { tests, trials } = split;
      skipped += split.skipped;
      idle += Number(tests.length + split.skipped === 0);
      if (tests.length === 0) continue;
      if (
        options.aim === "revenue" &&
        !hasFares(history) &&
        history.shared.parameters.farePerKm === undefined
      )
        throw new InputError(
          "There are no fares, so revenue cannot be the aim. Add fares, or choose another aim.",
        );
      let done = 0;
      const result = await backtestTrain(split, options, () =>
        onProgress((position + ++done / (trials.length + tests.length)) / given.size, name),
      );
      addTrain(totals, result, name);
      unpriced += Number(!result.hasFares);
      notes.push(...result.notes.map((note) => `${name}: ${note}`));
      const [firstCome, hindsight, recommended] = ["first-come", "hindsight", "recommended"].map((id) =>
        recordOf(result, id),
      );
      trains.push({
        train,
        className,
        departures: tests.length,
        seats: split.history.seatsOn(tests[0]!.date),
        recommendation: result.recommendation,
        tested: scorer(firstCome!, hindsight!, options, result.hasFares)(recommended!),
      });
    } catch (error) {
      throw placed(name, error);
    }
  }
  if (trains.length === 0)
    throw fieldError(
      "from",
      skipped > 0
        ? `No departure from ${from} has both seats and an earlier day to plan from. Choose a later first day, or set the seats.`
        : `There is no dated demand from ${from}${to ? ` to ${to}` : " on"}, so there is nothing to replay.`,
    );

  const firstCome = totals.get("first-come")!.record;
  const score = scorer(firstCome, totals.get("hindsight")!.record, options, unpriced < trains.length);
  const dates = [...firstCome.keys()].sort();
  const faultOf = (total: Total): string | undefined =>
    total.fault ?? (total.trains < trains.length ? "Only some of the trains have one." : undefined);
  return {
    ...options,
    first: dates[0]!,
    last: dates.at(-1)!,
    dates: dates.length,
    departures: sum(trains.map(({ departures }) => departures)),
    requests: sum([...firstCome.values()].map(([run]) => run!.requests)),
    policies: [...totals]
      .filter(([, total]) => !faultOf(total))
      .map(([id, { name, record, worstStations, buckets }]) => ({
        id,
        name,
        ...score(record),
        worstStations,
        ...(buckets.length > 0 && { buckets }),
      })),
    unavailable: [...totals].flatMap(([id, total]) =>
      faultOf(total) ? { id, reason: faultOf(total)! } : [],
    ),
    trains,
    notes: [
      idle > 0 &&
        `Left out ${counted(idle, "train or class", "trains or classes")} with no sales on these dates.`,
      skipped > 0 &&
        `Left out ${counted(skipped, "departure")} with no seats, or no earlier day to plan from.`,
      unpriced > 0 &&
        unpriced < trains.length &&
        `Revenue leaves out ${counted(unpriced, "train")} with no fares.`,
      totals.get("first-come")!.buckets.length > 0 &&
        `Each real passenger is put in a bucket by chance, in the stated shares. ${BUCKETS_ASSUMPTION}`,
      ...firstFew(notes, MOST_NOTES, (rest) => `And ${counted(rest, "more note")}.`),
    ].filter((note) => note !== false),
  };
}

function recordOf({ policies }: TrainBacktest, id: string): SalesRecord {
  const { sales } = policies.get(id)!;
  if (sales instanceof InputError) throw sales;
  return sales.record;
}

function addTrain(totals: Map<string, Total>, { policies }: TrainBacktest, trainName: string): void {
  for (const [id, { name, sales }] of policies) {
    const total = entryOf(totals, id, (): Total => ({
      name,
      record: new Map(),
      worstStations: [],
      buckets: [],
      trains: 0,
    }));
    if (sales instanceof InputError) {
      total.fault ??= `${trainName}: ${sales.message}`;
      continue;
    }
    total.trains += 1;
    addRecord(total.record, sales.record);
    total.buckets = addBuckets([...total.buckets, ...sales.buckets]);
    total.worstStations = [...total.worstStations, ...sales.worstStations]
      .sort(byService)
      .slice(0, LISTED_STATIONS);
  }
}
