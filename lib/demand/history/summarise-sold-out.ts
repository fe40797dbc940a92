import type { CorrectedDay } from "./correct-sales";

/** Tickets are reported over this many of the last departures. */
const REPORTED_DAYS = 91;

/** One ticket over the days on which it was on sale. */
export interface SoldOutSummary {
  ticket: number;
  days: number;
  soldOutDays: number;
  /** Means a day. */
  sales: number;
  demand: number;
  /** It sold out on every day and has no waiting list, so its demand is known only to be above its sales. */
  isAlways: boolean;
}

/** The tickets that have sold out of late, those that lost most passengers first. */
export function summariseSoldOut(ticketCount: number, all: readonly CorrectedDay[]): SoldOutSummary[] {
  const days = all.slice(-REPORTED_DAYS);
  const summaries: SoldOutSummary[] = [];
  if (!days.some(({ soldOut }) => soldOut)) return summaries;
  for (let ticket = 0; ticket < ticketCount; ticket++) {
    let [offered, soldOutDays, estimated, sales, demand] = [0, 0, 0, 0, 0];
    for (const day of days) {
      if (Number.isNaN(day.demand[ticket])) continue;
      offered += 1;
      sales += day.sales[ticket]!;
      demand += day.demand[ticket]!;
      if (!day.soldOut?.[ticket]) continue;
      soldOutDays += 1;
      if (day.doubt![ticket]! > 0 || day.demand[ticket] === 0) estimated += 1;
    }
    if (soldOutDays === 0 || demand === 0) continue;
    summaries.push({
      ticket,
      days: offered,
      soldOutDays,
      sales: sales / offered,
      demand: demand / offered,
      isAlways: estimated === offered,
    });
  }
  return summaries.sort((a, b) => b.demand - b.sales - (a.demand - a.sales));
}
