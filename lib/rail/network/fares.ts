import type { Stop, Ticket } from "./line";
import { nameKey } from "./name-key";
import { pairKey, stationPair } from "./tickets";

/** A fare between two stations. A blank train or class means every one. */
export interface Fare {
  train: string;
  className: string;
  origin: string;
  destination: string;
  /** Null withdraws a fare that a wider entry would give. */
  amount: string | null;
}

/** Each ticket's fare. A train's own entry comes before a general one, and then a class's own; of equals, the last. */
export function faresByTicket(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  fares: readonly Fare[],
  train: string,
  className: string,
): (string | null)[] {
  const applies = (scope: string, name: string): boolean =>
    scope === "" || scope === name || nameKey(scope) === nameKey(name);
  const rank = (fare: Fare): number => (fare.train ? 2 : 0) + (fare.className ? 1 : 0);
  const relevant = fares
    .filter((fare) => applies(fare.train, train) && applies(fare.className, className))
    .sort((a, b) => rank(a) - rank(b));
  const byPair = new Map(
    relevant.map(({ origin, destination, amount }) => [pairKey(origin, destination), amount]),
  );
  return tickets.map((ticket) => byPair.get(stationPair(stops, ticket)) ?? null);
}
