import type { Stop, Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { StationRef } from "@/lib/rail/network/station-refs";
import type { TicketLimit } from "@/lib/rail/policy/limits";
import type { PlanSettings } from "@/lib/schemas/plan-settings";

export type Bounds = Omit<TicketLimit, "origin" | "destination" | "bucket">;

export function stopFor(stops: readonly Stop[], reference: StationRef): Stop | undefined {
  return (
    stops.find(({ station }) => station === reference) ??
    stops.find(({ name, code }) => [name, code ?? ""].some((text) => nameKey(text) === nameKey(reference)))
  );
}

/** Without what says nothing, so that the URL stays short. */
export function tidied(settings: PlanSettings): PlanSettings | undefined {
  const says = (value: unknown): boolean =>
    value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
  const ticketLimits = settings.ticketLimits?.filter(({ min, max, pin, closed, sold }) =>
    [min, max, pin, closed, sold].some(says),
  );
  const entries = Object.entries({ ...settings, ticketLimits }).filter(([, value]) => says(value));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The entries for just this ticket, or this bucket of it. */
export function limitsOn(
  { ticketLimits = [] }: PlanSettings,
  stops: readonly Stop[],
  { from, to, bucket }: Ticket,
): TicketLimit[] {
  return ticketLimits.filter(
    (limit) =>
      stopFor(stops, limit.origin)?.station === stops[from]!.station &&
      stopFor(stops, limit.destination)?.station === stops[to]!.station &&
      nameKey(limit.bucket ?? "") === nameKey(bucket?.name ?? ""),
  );
}

export function withTicketLimit(
  settings: PlanSettings,
  stops: readonly Stop[],
  ticket: Ticket,
  bounds: Bounds,
): PlanSettings | undefined {
  const { from, to, bucket } = ticket;
  const own = limitsOn(settings, stops, ticket);
  const names = {
    origin: stops[from]!.station,
    destination: stops[to]!.station,
    ...(bucket && { bucket: bucket.name }),
  };
  const merged = own.reduce((all, limit) => ({ ...all, ...limit }), {});
  return tidied({
    ...settings,
    ticketLimits: [
      ...(settings.ticketLimits ?? []).filter((limit) => !own.includes(limit)),
      { ...merged, ...names, ...bounds },
    ],
  });
}
