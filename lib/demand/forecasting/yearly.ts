import { entryOf, zeros } from "@/lib/collections";
import { copyFloats, newFloats, products, quotients } from "@/lib/typed-arrays";
import { totalOf, type Day } from "./past-days";
import { newEvidence, pooledRatios, type Evidence, type Groupings } from "./pooled-ratios";
import { ticketRepeat, YEAR } from "./season";
import type { SteadyDay, SteadyHistory } from "./steady-history";
import { addDay } from "./ticket-shares";

/** In departures: for a ticket's settled level, and for how it has moved of late. */
const SETTLED_HALF_LIFE = 42;
const RECENT_HALF_LIFE = 4;
/** Days older than this many half-lives are left out. */
const HALF_LIVES = 4;
/** This much of a recent movement is expected to last at first, and half of that so many days later. */
const LASTING = 0.8;
const LASTING_HALF_LIFE = 10;
/** Last year's level is read from the days this near, so that a holiday which moves by a week or two matters little. */
const REACH = 14;
/** Last year's settled level needs this many departures, and the stretch that is set against it this many. */
const FEWEST_DAYS = 7;
const FEWEST_NEAR = 3;
/** Before the evidence, a whole train's demand is taken to move by this share. */
const ASSUMED_MOVEMENT = 0.3;
/** Beyond this, a ticket that moved against its train was opened or closed, which no year repeats. */
const MOST_TICKET_MOVEMENT = 3;

/** How demand differs from a level: for the train, and for each ticket on top of that. */
interface Movement {
  train: number;
  tickets: Float64Array;
}

/** By ticket, with weekdays taken out. */
interface Level {
  settled: Float64Array;
  recent: Movement;
}

/**
 * The demand of an ordinary day, by ticket: a weekday factor, times a level that returns from its recent value to its
 * settled one, moved as it moved a year before. `trainRepeat` is how much of the train's movement is expected again.
 */
export function fitYearly(
  groupings: Groupings,
  history: SteadyHistory,
  trainRepeat: number,
): (day: Day) => number[] {
  const { days, dispersion } = history;
  const last = days.at(-1)!.number;
  const weekdays = history.weekdays.map((evidence) => {
    const { train, tickets } = movementOf(groupings, evidence);
    return scaled(tickets, train);
  });

  function movementFrom(
    settled: Float64Array,
    some: SteadyDay[],
    weightOf: (age: number) => number,
  ): Movement {
    const evidence = newEvidence(settled.length);
    const usual = weekdays.map((factors) => products(factors, settled));
    some.forEach(({ demand, weekday }, day) =>
      addDay(evidence, demand, 1, usual[weekday]!, dispersion, weightOf(some.length - 1 - day)),
    );
    return movementOf(groupings, evidence);
  }

  function levelAfter(some: SteadyDay[]): Level {
    const settled = settledLevel(some, weekdays);
    const latest = some.slice(-HALF_LIVES * RECENT_HALF_LIFE);
    return { settled, recent: movementFrom(settled, latest, (age) => 0.5 ** (age / RECENT_HALF_LIFE)) };
  }

  const now = levelAfter(days);
  const yearOld = days.slice(
    0,
    Math.max(FEWEST_DAYS, days.findLastIndex(({ number }) => number <= last - YEAR) + 1),
  );
  // A train that was not running a year ago has no level to measure its season from.
  const before = Math.abs(last - YEAR - yearOld.at(-1)!.number) <= REACH ? levelAfter(yearOld) : undefined;
  const repeat = ticketRepeat(history.periods);

  function levelIn(ahead: number): Float64Array {
    const lasting = LASTING * 0.5 ** (ahead / LASTING_HALF_LIFE);
    const level = moved(now.settled, now.recent, lasting, lasting);
    const centre = last + ahead - YEAR * Math.max(1, Math.ceil(ahead / YEAR));
    const near = days.filter(({ number }) => Math.abs(number - centre) <= REACH);
    if (!before || near.length < FEWEST_NEAR) return level;
    // What this method would have missed a year before, without a season.
    const missed = movementFrom(moved(before.settled, before.recent, lasting, lasting), near, () => 1);
    missed.tickets = missed.tickets.map((ratio) =>
      Math.max(1 / MOST_TICKET_MOVEMENT, Math.min(MOST_TICKET_MOVEMENT, ratio)),
    );
    return moved(level, missed, trainRepeat, repeat);
  }

  // The level is worked out once for each week ahead, and a day lies between two of them.
  const levels = new Map<number, Float64Array>();
  const levelInWeek = (week: number): Float64Array => entryOf(levels, week, () => levelIn(7 * week));
  return ({ number, weekday }) => {
    const weeks = Math.max(1, number - last) / 7;
    const week = Math.ceil(weeks);
    const [from, to, factors] = [levelInWeek(week - 1), levelInWeek(week), weekdays[weekday]!];
    const means = zeros(to.length);
    for (let ticket = 0; ticket < to.length; ticket++)
      means[ticket] = factors[ticket]! * (to[ticket]! + (week - weeks) * (from[ticket]! - to[ticket]!));
    return means;
  };
}

function scaled(values: Float64Array, factor: number): Float64Array {
  const results = newFloats(values.length);
  for (let ticket = 0; ticket < results.length; ticket++) results[ticket] = values[ticket]! * factor;
  return results;
}

function settledLevel(days: readonly SteadyDay[], weekdays: Float64Array[]): Float64Array {
  const some = days.slice(-HALF_LIVES * SETTLED_HALF_LIFE);
  const [levels, weights] = [newFloats(weekdays[0]!.length), newFloats(weekdays[0]!.length)];
  for (let day = 0; day < some.length; day++) {
    const { demand, weekday } = some[day]!;
    const weight = 0.5 ** ((some.length - 1 - day) / SETTLED_HALF_LIFE);
    const factors = weekdays[weekday]!;
    for (let ticket = 0; ticket < demand.length; ticket++) {
      if (Number.isNaN(demand[ticket])) continue;
      levels[ticket]! += weight * demand[ticket]!;
      weights[ticket]! += weight * factors[ticket]!;
    }
  }
  return quotients(levels, weights);
}

/** Both parts are drawn towards 1 as far as noise could explain them. */
function movementOf(groupings: Groupings, { observed, expected, noise }: Evidence): Movement {
  const usual = totalOf(expected);
  const spread = (ASSUMED_MOVEMENT * usual) ** 2;
  const train = usual > 0 ? 1 + ((totalOf(observed) / usual - 1) * spread) / (spread + totalOf(noise)) : 1;
  return {
    train,
    tickets: pooledRatios(groupings, { observed, expected: scaled(expected, train), noise }),
  };
}

/** Applies a part of each side of a movement. The tickets' side only changes their shares. */
function moved(
  level: Float64Array,
  { train, tickets }: Movement,
  ofTrain: number,
  ofTickets: number,
): Float64Array {
  const mix = copyFloats(level);
  for (let ticket = 0; ticket < mix.length; ticket++)
    mix[ticket]! *= Math.exp(ofTickets * Math.log(tickets[ticket]!));
  const factor = (train ** ofTrain * totalOf(level)) / totalOf(mix) || 0;
  return scaled(mix, factor);
}
