import { areSameNumbers, indexesWhere } from "@/lib/collections";
import { counted, quoted } from "@/lib/text";
import { leastQuota, mostQuota, type AppliedLimits } from "../limits/applied-limits";
import { describeLeast, describeMost } from "../limits/limit-conflicts";
import { segmentName, ticketName, type Stop } from "../network/line";
import { ticketsOf } from "../network/tickets";
import type { Controls } from "./controls";

/** How controls fail to keep some limits, in words. `limits` must be those of the same stops. */
export function limitsNotKept(stops: readonly Stop[], controls: Controls, limits: AppliedLimits): string[] {
  const tickets = ticketsOf(stops);
  const ofTickets = limits.tickets.flatMap((limit) => {
    const { ticket } = limit;
    const broken =
      controls.quotas[ticket]! < leastQuota(limit)
        ? describeLeast(limit)
        : controls.ceilings[ticket]! > Math.max(controls.sold[ticket]!, mostQuota(limit)) &&
          describeMost(limit);
    return broken ? `${ticketName(stops, tickets[ticket]!)} ${limit.closed ? "" : "having "}${broken}` : [];
  });
  const ofCaps = limits.caps.flatMap(({ name, tickets: members, max }) =>
    controls.caps.some((cap) => cap.max <= max && areSameNumbers(cap.tickets, members))
      ? []
      : `the cap of ${max} on ${quoted(name)}`,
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
