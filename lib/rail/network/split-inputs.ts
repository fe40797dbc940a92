import { sumOver } from "@/lib/collections";
import { pairsIn, sharesOf } from "./buckets";
import type { DepartureInputs } from "./departure-inputs";
import { spreadOverBuckets } from "./even-buckets";
import type { Ticket } from "./line";
import { normalMoney, shareOfMoney } from "./money";

/** Each pair's fare at the price of each of its buckets. */
function faresInBuckets(tickets: readonly Ticket[], byPair: readonly (string | null)[]): (string | null)[] {
  return pairsIn(tickets).flatMap((members, pair) =>
    members.map((ticket) => pricedFor(tickets[ticket]!, byPair[pair] ?? null)),
  );
}

export function pricedFor({ bucket }: Ticket, fare: string | null): string | null {
  return bucket && fare !== null ? shareOfMoney(fare, bucket.price) : fare;
}

/** How a departure on sale divides, by ticket: what each bucket has sold, and its weight in the demand still to come. */
export interface BucketsOnSale {
  sold: number[];
  weights: number[];
}

/**
 * Divides inputs by pair among the buckets of `tickets`, if there are any. Buckets are taken to vary independently, so
 * each gets the same part of the variance as of the demand.
 */
export type InputSplitter = (inputs: DepartureInputs, onSale?: BucketsOnSale) => DepartureInputs;

/** For departures of one class. They share one list of fares, by which a season's plans know that they share a basis. */
export function inputSplitter(
  tickets: Ticket[] | undefined,
  faresByPair: readonly (string | null)[],
): InputSplitter {
  if (!tickets) return (inputs) => inputs;
  const [pairs, shares, fares] = [pairsIn(tickets), sharesOf(tickets), faresInBuckets(tickets, faresByPair)];
  return (inputs, onSale) => {
    const weights = onSale?.weights ?? shares;
    const divided = (byPair: readonly number[]): number[] =>
      pairs.flatMap((members, pair) => {
        const total = sumOver(members, weights);
        return members.map(
          (ticket) => byPair[pair]! * (total > 0 ? weights[ticket]! / total : shares[ticket]!),
        );
      });
    const sold = inputs.sold && (onSale?.sold ?? spreadOverBuckets(tickets, inputs.sold));
    const toCome = divided(
      inputs.demand.map((passengers, pair) => Math.max(0, passengers - (inputs.sold?.[pair] ?? 0))),
    );
    return {
      ...inputs,
      tickets,
      fares,
      demand: sold ? toCome.map((passengers, ticket) => passengers + sold[ticket]!) : toCome,
      ...(inputs.variance && { variance: divided(inputs.variance) }),
      ...(sold && { sold }),
    };
  };
}

/** Each pair's demand, and its mean fare if its buckets sell in their shares. */
export function inputsByPair(inputs: DepartureInputs): Pick<DepartureInputs, "demand" | "fares"> {
  const { tickets, demand, fares } = inputs;
  if (!tickets) return inputs;
  const takings = sharesOf(tickets).map((share, ticket) => share * Number(fares[ticket]));
  const pairs = pairsIn(tickets);
  return {
    demand: pairs.map((members) => sumOver(members, demand)),
    fares: pairs.map((members) =>
      fares[members[0]!] ? normalMoney(sumOver(members, takings).toFixed(4)) : null,
    ),
  };
}
