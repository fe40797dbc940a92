import { entryOf, finiteOrNull } from "@/lib/collections";
import type { Controls } from "../controls/controls";
import { ticketName, type Stop } from "../network/line";
import { stationPair, ticketsOf } from "../network/tickets";

/** A plan's controls, and what they sell, in the ticket order of its own stops. */
export interface PlanSide {
  stops: readonly Stop[];
  controls: Pick<Controls, "quotas" | "ceilings">;
  served: readonly number[];
}

/** What one plan does with a ticket. A null ceiling is none. */
export interface TicketControl {
  quota: number;
  ceiling: number | null;
  served: number;
}

export interface QuotaChange {
  /** Station ids. */
  origin: string;
  destination: string;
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
  for (const [side, { stops, controls, served }] of [
    ["after", after],
    ["before", before],
  ] as const) {
    ticketsOf(stops).forEach((ticket, index) => {
      const pair = entryOf(pairs, stationPair(stops, ticket), () => ({
        origin: stops[ticket.from]!.station,
        destination: stops[ticket.to]!.station,
        name: ticketName(stops, ticket),
        before: null,
        after: null,
      }));
      pair[side] = {
        quota: controls.quotas[index]!,
        ceiling: finiteOrNull(controls.ceilings[index]!),
        served: served[index]!,
      };
    });
  }
  const changes = [...pairs.values()].filter(
    (pair) => pair.before?.quota !== pair.after?.quota || pair.before?.ceiling !== pair.after?.ceiling,
  );
  const size = (change: QuotaChange): number =>
    Math.abs(quotaChange(change)) || Math.abs(salesChange(change));
  return { changes: changes.sort((a, b) => size(b) - size(a)), unchanged: pairs.size - changes.length };
}

/**
 * The size of a change on the same stops: over the tickets, how far the quota or else the ceiling moves. Having no
 * ceiling counts as having one at what is planned.
 */
export function seatsMoved(before: Controls, after: Controls): number {
  let moved = 0;
  for (let ticket = 0; ticket < after.quotas.length; ticket++) {
    const [old, fresh] = [before.ceilings[ticket]!, after.ceilings[ticket]!];
    const lifted = Math.max(before.planned[ticket]!, after.planned[ticket]!, Math.min(old, fresh) + 1);
    const ofCeiling =
      old === fresh ? 0 : Math.abs((finiteOrNull(old) ?? lifted) - (finiteOrNull(fresh) ?? lifted));
    moved += Math.max(ofCeiling, Math.abs(after.quotas[ticket]! - before.quotas[ticket]!));
  }
  return moved;
}
