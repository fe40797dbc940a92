import { groupBy } from "@/lib/collections";
import type { Stop } from "../network/line";
import { nameKey } from "../network/name-key";
import { stationFinder, type StationRef, type StretchSeats } from "../network/station-refs";
import { pairKey } from "../network/tickets";
import type { GroupCap, Limits, TicketLimit } from "./limits";
import type { Terms } from "./policy";

/** What a planner has decided for one departure. It holds in every later plan of it, until it is removed. */
export type DateLimits = Pick<Terms, "limits" | "sold">;

export const NO_DATE_LIMITS: DateLimits = { limits: {} };

/** Without empty lists and fields that say nothing, so that equal limits compare as equal. */
export function tidyLimits({ limits, sold }: DateLimits): DateLimits {
  const text = JSON.stringify({ limits, sold }, (_, value: unknown) =>
    Array.isArray(value) && value.length === 0 ? undefined : value,
  );
  return JSON.parse(text) as DateLimits;
}

export function hasLimits(given: DateLimits): boolean {
  if (given === NO_DATE_LIMITS) return false;
  const { limits, sold } = tidyLimits(given);
  return sold !== undefined || Object.keys(limits).length > 0;
}

/** The same terms, or settings, with each station named another way. */
export function withStations<Given extends object>(
  terms: Given,
  rename: (station: StationRef) => StationRef,
): Given {
  const isStation = (key: string): boolean => ["origin", "destination", "from", "to"].includes(key);
  const isStations = (key: string): boolean => key === "origins" || key === "destinations";
  return JSON.parse(JSON.stringify(terms), (key, value: unknown) =>
    isStation(key)
      ? rename(value as StationRef)
      : isStations(key)
        ? (value as StationRef[]).map((station) => rename(station))
        : value,
  ) as Given;
}

/** Stations of these stops are named by their ids, which outlast a change of name. */
export function boundToStations<Given extends DateLimits>(stops: readonly Stop[], terms: Given): Given {
  const find = stationFinder(stops);
  return withStations(terms, (station) => find(station) ?? station);
}

const ticketKey = ({
  origin,
  destination,
  bucket = "",
}: Pick<TicketLimit, "origin" | "destination" | "bucket">): string =>
  pairKey(pairKey(origin, destination), nameKey(bucket));
const stretchKey = ({ from = "", to = "" }: StretchSeats): string => pairKey(from, to);
const groupKey = ({
  tickets: { origins = [], destinations = [], buckets = [], minSegments, maxSegments, minKm, maxKm },
}: GroupCap): string =>
  JSON.stringify([
    origins.toSorted(),
    destinations.toSorted(),
    buckets.map(nameKey).sort(),
    minSegments,
    maxSegments,
    minKm,
    maxKm,
  ]);

function replacing<Entry>(
  below: readonly Entry[] = [],
  above: readonly Entry[] = [],
  keyOf: (entry: Entry) => string,
): Entry[] {
  const replaced = new Set(above.map(keyOf));
  return [...below.filter((entry) => !replaced.has(keyOf(entry))), ...above];
}

/**
 * One set of limits laid over another, both bound to stations. A limit of the same kind on the same ticket, group or
 * stretch is replaced, and the others all hold. With `yields`, a pin, minimum or maximum below also gives way to one
 * above that contradicts it. A closure never does: that conflict is for the planner to settle.
 */
export function layLimits(below: DateLimits, above: DateLimits, { yields = false } = {}): DateLimits {
  const over = groupBy(above.limits.ticketLimits ?? [], ticketKey);
  const kept = (below.limits.ticketLimits ?? []).flatMap((limit) => {
    const rest = { ...limit };
    for (const { min, max, pin, closed } of over.get(ticketKey(limit)) ?? []) {
      const [least, most] = [
        Math.max(min ?? 0, pin ?? 0),
        closed ? 0 : Math.min(max ?? Infinity, pin ?? Infinity),
      ];
      if (min !== undefined || (yields && (limit.min ?? 0) > most)) delete rest.min;
      if (max !== undefined || (yields && (limit.max ?? Infinity) < least)) delete rest.max;
      if (pin !== undefined || (yields && limit.pin !== undefined && (limit.pin < least || limit.pin > most)))
        delete rest.pin;
      if (closed) delete rest.closed;
    }
    return rest.closed || (rest.min ?? rest.max ?? rest.pin) !== undefined ? rest : [];
  });
  return tidyLimits({
    limits: {
      ticketLimits: [...kept, ...(above.limits.ticketLimits ?? [])],
      caps: replacing(below.limits.caps, above.limits.caps, groupKey),
      blocked: replacing(below.limits.blocked, above.limits.blocked, stretchKey),
      overbooking: above.limits.overbooking ?? below.limits.overbooking,
    },
    sold: replacing(below.sold, above.sold, ticketKey),
  });
}

/** The limits that a policy does not already have. Both are bound to stations. */
export function limitsBeyond({ limits, sold }: DateLimits, policy: Limits): DateLimits {
  function without<Entry>(
    own: Entry[] | undefined,
    others: Entry[] | undefined,
    keyOf: (entry: Entry) => unknown[],
  ): Entry[] | undefined {
    const known = new Set(others?.map((entry) => JSON.stringify(keyOf(entry))));
    return own?.filter((entry) => !known.has(JSON.stringify(keyOf(entry))));
  }
  return tidyLimits({
    limits: {
      ticketLimits: without(limits.ticketLimits, policy.ticketLimits, (limit) => [
        ticketKey(limit),
        limit.min,
        limit.max,
        limit.pin,
        limit.closed || null,
      ]),
      caps: without(limits.caps, policy.caps, (cap) => [groupKey(cap), cap.max]),
      blocked: without(limits.blocked, policy.blocked, (block) => [stretchKey(block), block.seats]),
      overbooking: limits.overbooking === policy.overbooking ? undefined : limits.overbooking,
    },
    sold,
  });
}
