import { groupBy, sum } from "@/lib/collections";
import type { Planning } from "../allocate/planning";
import { hasFares } from "../network/departure-inputs";
import { scorecardOf } from "./scorecard";

export interface BoardingStation {
  station: string;
  name: string;
  claims: number;
  quotas: number;
  passengers: number;
  /** Passengers over claims; null where nobody wants to board. */
  fillRate: number | null;
  pairsWithNoSeat: number;
  revenue: string | null;
}

/** How quotas serve each station where passengers can board, in running order. */
export function byBoardingStation(planning: Planning, quotas: readonly number[]): BoardingStation[] {
  const { stops, seats, tickets, claims, fares } = planning;
  const byOrigin = groupBy(tickets.keys(), (ticket) => stops[tickets[ticket]!.from]!.station);
  return [...byOrigin].map(([station, own]) => {
    const pick = <Value>(values: readonly Value[]): Value[] => own.map((ticket) => values[ticket]!);
    const part = { seats, tickets: pick(tickets), claims: pick(claims), fares: pick(fares) };
    const { passengers, pairsWithNoSeat, revenue } = scorecardOf(part, pick(quotas));
    const claimed = sum(part.claims);
    return {
      station,
      name: stops[part.tickets[0]!.from]!.name,
      claims: claimed,
      quotas: sum(pick(quotas)),
      passengers,
      fillRate: claimed === 0 ? null : passengers / claimed,
      pairsWithNoSeat,
      revenue: revenue ?? (hasFares(planning) ? "0" : null),
    };
  });
}
