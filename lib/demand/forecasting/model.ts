import { entryOf, sum } from "@/lib/collections";
import type { CalendarEvent } from "../history/events";
import { meanDemand } from "../history/sales-day";
import { scatterAt } from "./dispersion";
import { eventEffect, type EventEffect } from "./event-effects";
import { METHOD_IDS, type MethodId } from "./methods";
import type { Day, PastDay } from "./past-days";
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
  const shares = fitTicketShares(groupings, window, train);
  const typical = typicalDay(window, train, shares.usual);
  const season = fitSeason(ordinary, train.weekdays);
  const yearly = steady && fitYearly(groupings, steady, season.repeat);

  const effects = new Map<CalendarEvent, EventEffect>();
  const effectOf = (event: CalendarEvent): EventEffect =>
    entryOf(effects, event, () => eventEffect(event, days, train.weekdays, shares, groupings));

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
      return meanOf(alike).map((mean, ticket) =>
        mean > 0 || alike.some(({ demand }) => demand[ticket] === 0)
          ? mean
          : usualOn("pooled", weekday)[ticket]!,
      );
    }
    const onDay = shares.onWeekday[weekday]!;
    const mix = typical.map(
      (_, ticket) => onDay[ticket]! * (method === "pooled-steady" ? 1 : shares.recent[ticket]!),
    );
    const weight = method === "pooled-quick" ? 0 : Math.min(MOST_TYPICAL, TYPICAL_DAYS / window.length);
    const means = scaledTo(train.level(HALF_LIVES[method]), mix);
    for (let ticket = 0; ticket < means.length; ticket++) {
      const steadied = typical[ticket]! * (onDay[ticket]! / shares.usual[ticket]! || 0);
      means[ticket] = train.weekdays[weekday]! * (means[ticket]! + weight * (steadied - means[ticket]!));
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
      if (!ratios) return factor === 1 ? base.slice() : base.map((mean) => mean * factor);
      return scaledTo(
        factor * sum(base),
        base.map((mean, ticket) => mean * ratios[ticket]!),
      );
    },
    variance(method, means, day, scale) {
      const { dispersion } = method === "yearly" ? steady! : shares;
      const drift = driftOn(day);
      return means.map((mean, ticket) => scale * dispersion[ticket]! * scatterAt(mean) + drift * mean * mean);
    },
  };
}

/** Shares are made to add up again, so that cutting odd figures takes nothing from the train's total. */
function scaledTo(total: number, mix: number[]): number[] {
  const whole = sum(mix);
  return whole > 0 ? mix.map((share) => (share * total) / whole) : mix;
}
