import { areSameNumbers, indexesWhere } from "@/lib/collections";
import { counted, quoted } from "@/lib/text";
import { leastQuota, mostQuota, type AppliedLimits } from "../limits/applied-limits";
import { describeLeast, describeMost } from "../limits/limit-conflicts";
import { segmentName, ticketName, type Stop, type Ticket } from "../network/line";
import { isCapKept, type Controls } from "./controls";

/** How controls fail to keep some limits, in words. `limits` must be those of the same tickets. */
export function limitsNotKept(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  controls: Controls,
  limits: AppliedLimits,
): string[] {
  const mostOf = (ticket: number): number =>
    Math.min(
      controls.ceilings[ticket]!,
      ...controls.caps.flatMap((cap) => (areSameNumbers(cap.tickets, [ticket]) ? cap.max : [])),
    );
  const ofTickets = limits.tickets.flatMap((limit) => {
    const { ticket } = limit;
    const broken =
      controls.quotas[ticket]! < leastQuota(limit)
        ? describeLeast(limit)
        : mostOf(ticket) > Math.max(controls.sold[ticket]!, mostQuota(limit)) && describeMost(limit);
    return broken ? `${ticketName(stops, tickets[ticket]!)} ${limit.closed ? "" : "having "}${broken}` : [];
  });
  const ofCaps = limits.caps.flatMap((cap) =>
    isCapKept(controls, cap) ? [] : `the cap of ${cap.max} on ${quoted(cap.name)}`,
  );
  const ofSeats = indexesWhere(
    controls.seatsOnSale,
    (seats, segment) => seats > limits.sellable[segment]!,
  ).map(
    (segment) =>
      `${segmentName(stops, segment)} having only ${counted(limits.sellable[segment]!, "seat")} on sale`,
  );
  return [...ofTickets, ...ofCaps, ...ofSeats];
}
