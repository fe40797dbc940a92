import { entryOf, sum, zeros } from "@/lib/collections";
import { copyFloats, products } from "@/lib/typed-arrays";
import type { CalendarEvent } from "../history/events";
import { meanDemand } from "../history/sales-day";
import { scatterAt } from "./dispersion";
import { eventEffect, type EventEffect } from "./event-effects";
import { METHOD_IDS, type MethodId } from "./methods";
import { totalOf, type Day, type PastDay } from "./past-days";
import type { Groupings } from "./pooled-ratios";
import { fitSeason, YEAR } from "./season";
import { steadyHistories, type SteadyHistory } from "./steady-history";
import { fitTicketShares } from "./ticket-shares";
import { fitTrainLevel } from "./train-level";
import { typicalDay } from "./typical-day";
import { fitYearly } from "./yearly";

/** The methods that go by the last weeks. */
type RecentMethod = Exclude<MethodId, "yearly">;

/** Levels, weekdays and shares come from this many ordinary departures. Seasons and events look further back. */
const WINDOW = 84;
/** How fast each pooled method's level forgets, in departures. */
const HALF_LIVES = { pooled: 5, "pooled-steady": 28, "pooled-quick": 2 };
/**
 * A few weeks are too few to tell odd days from a change, so the typical day steadies the forecast. It counts as
 * this many days, up to a share.
 */
const TYPICAL_DAYS = 8;
const MOST_TYPICAL = 0.33;
/** About how many days old the level behind each method is. */
const LAGS: Record<RecentMethod, number> = {
  pooled: 10,
  "pooled-steady": 21,
  "pooled-quick": 3,
  "weekday-mean": 14,
  "last-week": 3,
  mean: 14,
};
/** Beyond the first week, the level may wander by this share a week, for up to half a year. */
const WEEKLY_DRIFT = 0.03;
const LONGEST_DRIFT_WEEKS = 26;

/** Every method, fitted to the same days. Arrays are by ticket. */
export interface Model {
  mean: (method: MethodId, day: Day) => number[];
  /** `scale` multiplies the scatter that was seen in the days themselves. */
  variance: (method: MethodId, mean: readonly number[], day: Day, scale: number) => number[];
  /** The variance, as a squared share of demand, that distance in time and an event add to all tickets at once. */
  driftOn: (day: Day) => number;
  effectOf: (event: CalendarEvent) => EventEffect;
}

/** The methods that a history allows, and their fits to it. */
export interface Models {
  /** The first is used unless another has done clearly better. */
  methods: MethodId[];
  /** Fitted to the first `count` days, which is 1 or more and never less than in the call before. */
  after: (count: number) => Model;
}

export function modelsOf(groupings: Groupings, days: readonly PastDay[]): Models {
  const recent = METHOD_IDS.filter((method) => method !== "yearly");
  const ordinary = days.filter(({ event }) => !event);
  const hasYear = ordinary.length >= WINDOW && ordinary.at(-1)!.number - ordinary[0]!.number >= YEAR - 1;
  const steadyAfter = hasYear ? steadyHistories(days) : undefined;
  return {
    methods: hasYear ? ["yearly", ...recent] : recent,
    after: (count) => fitModel(groupings, days.slice(0, count), steadyAfter?.(count)),
  };
}

function fitModel(groupings: Groupings, days: readonly PastDay[], steady?: SteadyHistory): Model {
  const ticketCount = days[0]!.demand.length;
  const withoutEvents = days.filter(({ event }) => !event);
  const ordinary = withoutEvents.length > 0 ? withoutEvents : days;
  const window = ordinary.slice(-WINDOW);
  const train = fitTrainLevel(window);
  // These two are worked out when first needed, since the yearly method does without them.
  const sharesOnce = once(() => fitTicketShares(groupings, window, train));
  const typicalOnce = once(() => typicalDay(window, train, sharesOnce().usual));
  const season = fitSeason(ordinary, train.weekdays);
  const yearly = steady && fitYearly(groupings, steady, season.repeat);

  const effects = new Map<CalendarEvent, EventEffect>();
  const effectOf = (event: CalendarEvent): EventEffect =>
    entryOf(effects, event, () => eventEffect(event, days, train.weekdays, sharesOnce(), groupings));

  const meanOf = (some: readonly PastDay[]): number[] =>
    meanDemand(
      ticketCount,
      some.map(({ demand }) => ({ passengers: demand })),
    );

  function onWeekday(method: RecentMethod, weekday: number): number[] {
    if (method === "mean") return weekday > 0 ? usualOn(method, 0) : meanOf(window.slice(-28));
    if (method === "weekday-mean" || method === "last-week") {
      const alike = window.filter((day) => day.weekday === weekday).slice(method === "last-week" ? -1 : -4);
      // A ticket that none of those days offered has only the pooled figure.
      const means = meanOf(alike);
      for (let ticket = 0; ticket < means.length; ticket++)
        if (!(means[ticket]! > 0) && !wasOffered(alike, ticket))
          means[ticket] = usualOn("pooled", weekday)[ticket]!;
      return means;
    }
    const [shares, typical] = [sharesOnce(), typicalOnce()];
    const onDay = shares.onWeekday[weekday]!;
    const mix = method === "pooled-steady" ? onDay : products(onDay, shares.recent);
    const weight = method === "pooled-quick" ? 0 : Math.min(MOST_TYPICAL, TYPICAL_DAYS / window.length);
    const means = scaledTo(train.level(HALF_LIVES[method]), mix);
    const [usualShares, factor] = [shares.usual, train.weekdays[weekday]!];
    for (let ticket = 0; ticket < means.length; ticket++) {
      const steadied = typical[ticket]! * (onDay[ticket]! / usualShares[ticket]! || 0);
      means[ticket] = factor * (means[ticket]! + weight * (steadied - means[ticket]!));
    }
    return means;
  }
  const usual = new Map<string, number[]>();
  const usualOn = (method: RecentMethod, weekday: number): number[] =>
    entryOf(usual, method + weekday, () => onWeekday(method, weekday));

  function driftOn({ number, event }: Day): number {
    const weeks = Math.min(LONGEST_DRIFT_WEEKS, Math.max(0, (number - window.at(-1)!.number) / 7 - 1));
    return weeks * WEEKLY_DRIFT ** 2 + (event ? effectOf(event).doubt ** 2 : 0);
  }

  return {
    effectOf,
    driftOn,
    mean(method, day) {
      const [base, seasonal] =
        method === "yearly"
          ? [yearly!(day), 1]
          : [usualOn(method, day.weekday), season.factor(day.number, LAGS[method])];
      const effect = day.event && effectOf(day.event);
      const factor = seasonal * (effect?.factor ?? 1);
      const ratios = effect?.ratios;
      if (ratios) return scaledTo(factor * sum(base), products(copyFloats(base), ratios));
      const means = base.slice();
      if (factor !== 1) for (let ticket = 0; ticket < means.length; ticket++) means[ticket]! *= factor;
      return means;
    },
    variance(method, means, day, scale) {
      const { dispersion } = method === "yearly" ? steady! : sharesOnce();
      const drift = driftOn(day);
      const variance = means.slice();
      for (let ticket = 0; ticket < variance.length; ticket++) {
        const mean = variance[ticket]!;
        variance[ticket] = scale * dispersion[ticket]! * scatterAt(mean) + drift * mean * mean;
      }
      return variance;
    },
  };
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function wasOffered(days: readonly PastDay[], ticket: number): boolean {
  return days.some(({ demand }) => !Number.isNaN(demand[ticket]));
}

/** Shares are made to add up again, so that cutting odd figures takes nothing from the train's total. */
function scaledTo(total: number, mix: Float64Array): number[] {
  const whole = totalOf(mix);
  const means = zeros(mix.length);
  for (let ticket = 0; ticket < means.length; ticket++)
    means[ticket] = whole > 0 ? (mix[ticket]! * total) / whole : mix[ticket]!;
  return means;
}
