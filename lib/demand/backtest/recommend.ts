import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { counted } from "@/lib/text";
import type { Candidate } from "./candidates";
import type { Replay } from "./replay-day";
import { resamples } from "./resample";
import { AIMS, type Aim, type Recommendation } from "./vocabulary";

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
  const totals = byDay.map(sum);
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
      ? `no policy gave even ${percent(LEAST_GAIN)} more ${unit}`
      : `the best policy gave ${percent(gain)} more ${unit}, which could be luck`;
  return {
    ...chosen(firstCome),
    verdict: "first-come-as-good",
    reason: `First come is as good. ${days}, ${finding}.`,
  };
}

function chosen({ id, name, ...policy }: Candidate): Pick<Recommendation, "id" | "name" | "policy"> {
  return { id, name, policy };
}
