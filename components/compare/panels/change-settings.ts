import type { Stop, Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { StationRef } from "@/lib/rail/network/station-refs";
import type { TicketLimit } from "@/lib/rail/policy/limits";
import type { PlanSettings } from "@/lib/schemas/plan-settings";

export type Bounds = Omit<TicketLimit, "origin" | "destination">;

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

export function withTicketLimit(
  settings: PlanSettings,
  stops: readonly Stop[],
  { from, to }: Ticket,
  bounds: Bounds,
): PlanSettings | undefined {
  const [origin, destination] = [stops[from]!.station, stops[to]!.station];
  const isOwn = (limit: TicketLimit): boolean =>
    stopFor(stops, limit.origin)?.station === origin &&
    stopFor(stops, limit.destination)?.station === destination;
  const limits = settings.ticketLimits ?? [];
  const own = limits.filter(isOwn).reduce((merged, limit) => ({ ...merged, ...limit }), {});
  return tidied({
    ...settings,
    ticketLimits: [...limits.filter((limit) => !isOwn(limit)), { ...own, origin, destination, ...bounds }],
  });
}
