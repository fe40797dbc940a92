import { entryOf, finiteOrNull } from "@/lib/collections";
import type { Controls } from "../controls/controls";
import { ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import { ticketName } from "../network/line";
import { ticketKeyOn } from "../network/tickets";

/** A plan's controls, and what they sell, in the ticket order of its own stops. */
export interface PlanSide extends Pick<DepartureInputs, "stops" | "tickets"> {
  controls: Pick<Controls, "planned" | "quotas" | "ceilings" | "sold">;
  served: readonly number[];
}

/** What one plan does with a ticket. A null ceiling is none. */
export interface TicketControl {
  planned: number;
  quota: number;
  ceiling: number | null;
  served: number;
  sold: number;
}

export interface QuotaChange {
  /** Station ids. */
  origin: string;
  destination: string;
  bucket?: string;
  name: string;
  /** Null where that plan does not sell the pair at all. */
  before: TicketControl | null;
  after: TicketControl | null;
}

export const quotaChange = ({ before, after }: QuotaChange): number =>
  (after?.quota ?? 0) - (before?.quota ?? 0);
export const salesChange = ({ before, after }: Pick<QuotaChange, "before" | "after">): number =>
  (after?.served ?? 0) - (before?.served ?? 0);

/** The tickets whose quota or ceiling differs, largest change first. Pairs are matched by station, so the stops may differ. */
export function quotaDifference(
  before: PlanSide,
  after: PlanSide,
): { changes: QuotaChange[]; unchanged: number } {
  const pairs = new Map<string, QuotaChange>();
  for (const [side, { stops, tickets, controls, served }] of [
    ["after", after],
    ["before", before],
  ] as const) {
    ticketsIn({ stops, tickets }).forEach((ticket, index) => {
      const pair = entryOf(pairs, ticketKeyOn(stops, ticket), () => ({
        origin: stops[ticket.from]!.station,
        destination: stops[ticket.to]!.station,
        ...(ticket.bucket && { bucket: ticket.bucket.name }),
        name: ticketName(stops, ticket),
        before: null,
        after: null,
      }));
      pair[side] = {
        planned: controls.planned[index]!,
        quota: controls.quotas[index]!,
        ceiling: finiteOrNull(controls.ceilings[index]!),
        served: served[index]!,
        sold: controls.sold[index]!,
      };
    });
  }
  // A quota that only follows the ticket's sales keeps nothing more than it did.
  const keeps = (side: TicketControl | null, sold: number): number | undefined =>
    side ? Math.max(sold, side.quota) : undefined;
  const changes = [...pairs.values()].filter(
    ({ before: was, after: is }) =>
      keeps(was, Math.max(was?.sold ?? 0, is?.sold ?? 0)) !==
        keeps(is, Math.max(was?.sold ?? 0, is?.sold ?? 0)) || was?.ceiling !== is?.ceiling,
  );
  const size = (change: QuotaChange): number =>
    Math.abs(quotaChange(change)) || Math.abs(salesChange(change));
  return { changes: changes.sort((a, b) => size(b) - size(a)), unchanged: pairs.size - changes.length };
}

/**
 * The size of a change on the same stops: over the tickets, how far the quota or else the ceiling moves. Having no
 * ceiling counts as having one at what is planned. What has been sold since is no change, since no control can undo it.
 */
export function seatsMoved(before: Controls, after: Controls): number {
  let moved = 0;
  for (let ticket = 0; ticket < after.quotas.length; ticket++) {
    const sold = after.sold[ticket]!;
    const old = Math.max(sold, before.ceilings[ticket]!);
    const fresh = after.ceilings[ticket]!;
    const lifted = Math.max(after.planned[ticket]!, before.planned[ticket]!, Math.min(old, fresh));
    const ofCeiling =
      old === fresh
        ? 0
        : Math.max(1, Math.abs((finiteOrNull(old) ?? lifted) - (finiteOrNull(fresh) ?? lifted)));
    moved += Math.max(
      ofCeiling,
      Math.abs(Math.max(sold, after.quotas[ticket]!) - Math.max(sold, before.quotas[ticket]!)),
    );
  }
  return moved;
}
