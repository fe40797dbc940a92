import { newFloats } from "@/lib/typed-arrays";
import { totalOf, type PastDay } from "./past-days";
import { RunningSeries, type Pattern } from "./running-series";
import { PERIOD } from "./season";

export type SteadyDay = Pick<PastDay, "number" | "weekday" | "demand">;

/** The ordinary days of a long history, with odd figures cut, and the pattern of their tickets. */
export interface SteadyHistory extends Pattern {
  days: SteadyDay[];
  /** The passengers of each whole `PERIOD` since the first day. NaN for a ticket that was not on sale throughout. */
  periods: Float64Array[];
}

/**
 * Gives the steady history of the first `count` days, for counts that never fall. A day is judged by the days before
 * it alone, so one pass serves every trial without showing it its own week.
 */
export function steadyHistories(days: readonly PastDay[]): (count: number) => SteadyHistory {
  const [tickets, train] = [new RunningSeries(days[0]!.demand.length), new RunningSeries(1)];
  const steady: SteadyDay[] = [];
  const periods: Float64Array[] = [];
  let next = 0;
  return (count) => {
    for (; next < count; next++) {
      const { number, weekday, event, demand, total, doubt } = days[next]!;
      if (event) continue;
      const cut = tickets.add(demand, weekday, doubt);
      const kept = train.add(Float64Array.of(total), weekday)[0]! / total;
      // Parties are odd for their tickets but usual for the train, so only an odd total changes the day's sum.
      const ratio = (kept * totalOf(demand)) / totalOf(cut);
      const factor = Number.isFinite(ratio) ? ratio : 1;
      steady.push({ number, weekday, demand: cut });
      while (periods.length * PERIOD <= number - steady[0]!.number) periods.push(newFloats(cut.length));
      const period = periods.at(-1)!;
      for (let ticket = 0; ticket < cut.length; ticket++) {
        cut[ticket]! *= factor;
        period[ticket]! += cut[ticket]!;
      }
    }
    return { days: steady.slice(), periods: periods.slice(0, -1), ...tickets.pattern() };
  };
}
