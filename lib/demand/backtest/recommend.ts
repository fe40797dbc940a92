import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Aim } from "@/lib/rail/policy/aims";
import { counted } from "@/lib/text";
import type { Candidate } from "./candidates";
import { askedOn, recordSales } from "./record-sales";
import type { Replay, RunSales } from "./replay-day";
import { resamples } from "./resample";
import { AIMS, type Recommendation } from "./vocabulary";

/** Fewer trials than this cannot tell a policy from luck. */
const LEAST_TRIALS = 3;
/** A smaller gain does not repay the trouble of quotas. */
const LEAST_GAIN = 0.001;
/** A policy must win in this share of the resamples of its trials. */
const CONFIDENCE = 0.9;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The candidate that did best in the aim on earlier days, if it clearly beat first come, which is the first. */
export function recommend(
  candidates: readonly Candidate[],
  trials: readonly Replay[],
  aim: Aim,
): Recommendation {
  const { measure, unit } = AIMS[aim];
  const firstCome = candidates[0]!;
  if (trials.length < LEAST_TRIALS)
    return {
      ...chosen(firstCome),
      verdict: "too-little-history",
      reason: `Policies could be tried on ${counted(trials.length, "earlier departure")}, and ${LEAST_TRIALS} are needed to tell them apart. First come is the safe choice.`,
    };

  const byDay = candidates.map((_, candidate) =>
    trials.map(({ sales }) => {
      const runs = sales[candidate]!;
      return runs instanceof InputError ? -Infinity : sum(runs.map((run) => run[measure]));
    }),
  );
  const totals = byDay.map((days, candidate) =>
    aim === "fair" && !isAsFair(trials, candidate) ? -Infinity : sum(days),
  );
  const best = totals.indexOf(Math.max(...totals));
  const gainOn = (days: readonly number[]): number => {
    const [base, own] = [0, best].map((candidate) => sum(days.map((day) => byDay[candidate]![day]!)));
    return base === 0 ? 0 : own! / base! - 1;
  };
  const gain = gainOn([...trials.keys()]);
  const wins = resamples(trials.length, 1).map((draws) => Number(gainOn(draws.map(([day]) => day)) > 0));
  const days = `On ${counted(trials.length, "earlier departure")}`;
  if (gain >= LEAST_GAIN && sum(wins) >= CONFIDENCE * wins.length)
    return {
      ...chosen(candidates[best]!),
      verdict: "better",
      reason: `${days}, it gave ${percent(gain)} more ${unit} than first come.`,
    };
  const finding =
    gain < LEAST_GAIN
      ? `no policy gave even ${percent(LEAST_GAIN)} more ${unit}${aim === "fair" ? " and was as fair" : ""}`
      : `the best policy gave ${percent(gain)} more ${unit}, which could be luck`;
  return {
    ...chosen(firstCome),
    verdict: "first-come-as-good",
    reason: `First come is as good. ${days}, ${finding}.`,
  };
}

function chosen({
  id,
  name,
  replans = false,
  ...policy
}: Candidate): Pick<Recommendation, "id" | "name" | "policy" | "replans"> {
  return { id, name, policy, replans };
}

/** Whether a candidate carried as many passengers as first come, and served its worst station as well. */
function isAsFair(trials: readonly Replay[], candidate: number): boolean {
  const asked = trials.map(askedOn);
  const [firstCome, own] = [0, candidate].map((index) => {
    const days = trials.map(({ sales }) => sales[index]!);
    if (days.some((runs) => runs instanceof InputError)) return undefined;
    const runs = days as RunSales[][];
    const [worst] = recordSales(
      "",
      trials[0]!.actual.stops.map(({ name }) => name),
      asked,
      runs,
    ).worstStations;
    return {
      passengers: sum(runs.flat().map(({ passengers }) => passengers)),
      service: worst ? worst.served / worst.requests : 1,
    };
  });
  return own !== undefined && own.passengers >= firstCome!.passengers && own.service >= firstCome!.service;
}
