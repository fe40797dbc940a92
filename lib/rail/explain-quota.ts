import { indexesWhere } from "@/lib/collections";
import type { Allocation } from "./allocate";
import type { Ticket } from "./line";
import { usesSegment } from "./tickets";

export type Reason =
  | { kind: "no-claim" }
  | { kind: "met" }
  | {
      kind: "limited";
      /** The first of this ticket's segments to fill, and any that filled at the same time. */
      segment: number;
      alsoFilled: number[];
      /** The other tickets with a quota on that segment, largest first. */
      sharedWith: number[];
    };

/** Why a ticket's quota is what it is, read from the run that produced it. */
export function explainQuota(
  tickets: readonly Ticket[],
  claims: readonly number[],
  { exact, quotas, fillings }: Allocation,
  ticket: number,
): Reason {
  if (claims[ticket] === 0) return { kind: "no-claim" };
  const filling = fillings.find(({ stopped }) => stopped.includes(ticket));
  if (!filling || exact[ticket] === claims[ticket]) return { kind: "met" };
  const [segment, ...alsoFilled] = filling.segments.filter((full) => usesSegment(tickets[ticket]!, full));
  const sharedWith = indexesWhere(
    tickets,
    (other, index) => index !== ticket && quotas[index]! > 0 && usesSegment(other, segment!),
  );
  return {
    kind: "limited",
    segment: segment!,
    alsoFilled,
    sharedWith: sharedWith.sort((a, b) => quotas[b]! - quotas[a]!),
  };
}
