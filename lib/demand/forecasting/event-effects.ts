import { sum } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import type { CalendarEvent } from "../history/events";
import { median } from "./median";
import type { PastDay } from "./past-days";
import { newEvidence, pooledRatios, type Groupings } from "./pooled-ratios";
import { addDay, type TicketShares } from "./ticket-shares";

/** A past event is measured against this many of the nearest ordinary days. */
const NEIGHBOURS = 14;
/** As a share of demand: how far an event may stray from a figure that was stated or seen once, and from none. */
const DOUBT = 0.15;
const DOUBT_IF_UNKNOWN = 0.3;

export interface EventEffect {
  /** On the train's total, and on each ticket's share of it. */
  factor: number;
  ratios?: Float64Array;
  /** As a share of demand. */
  doubt: number;
  /** The past days of this name. */
  days: number;
}

/** What an event does to demand: as the planner states, or else as it did on the past days of that name. */
export function eventEffect(
  { name, percent }: CalendarEvent,
  days: readonly PastDay[],
  weekdays: readonly number[],
  shares: TicketShares,
  groupings: Groupings,
): EventEffect {
  const key = nameKey(name);
  const ordinary = days.filter(({ event }) => !event);
  const alike = ordinary.length === 0 ? [] : days.filter(({ event }) => event && nameKey(event.name) === key);
  const stated = percent === null ? undefined : 1 + percent / 100;
  if (alike.length === 0)
    return { factor: stated ?? 1, doubt: stated === undefined ? DOUBT_IF_UNKNOWN : DOUBT, days: 0 };

  const evidence = newEvidence(shares.recent.length);
  let usualTotal = 0;
  for (const { number, weekday, total, demand } of alike) {
    const after = ordinary.findLastIndex((day) => day.number < number) + 1;
    const near = ordinary.slice(Math.max(0, after - NEIGHBOURS / 2), after + NEIGHBOURS / 2);
    usualTotal += weekdays[weekday]! * median(near.map((day) => day.total / weekdays[day.weekday]!));
    addDay(evidence, demand, total, shares.onWeekday[weekday]!, shares.dispersion);
  }
  // One passenger more on each side keeps the ratio of two tiny totals in bounds.
  const learned = (sum(alike.map(({ total }) => total)) + 1) / (usualTotal + 1);
  return {
    factor: stated ?? learned,
    ratios: pooledRatios(groupings, evidence),
    doubt: stated === undefined ? DOUBT / Math.sqrt(alike.length) : DOUBT,
    days: alike.length,
  };
}
