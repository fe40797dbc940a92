import type { z } from "zod";
import { nameKey } from "@/lib/rail/network/name-key";
import type { routeSchema } from "@/lib/schemas/network";

export type RouteValues = z.output<typeof routeSchema>;
type TypedStop = RouteValues["stops"][number];
export type StoredStop = Pick<TypedStop, "station" | "name"> & {
  code?: string | null;
  formerNames?: string[];
};

/** A stop whose name or code has been typed over. That may be a rename, or another station. */
export interface TypedOver {
  position: number;
  old: StoredStop;
  /** It can only be the same station: another spelling, a former name, or a code where it had none. */
  isPlainRename: boolean;
}

export function typedOver(stored: readonly StoredStop[], typed: readonly TypedStop[]): TypedOver[] {
  const hasName = (stops: readonly StoredStop[], { name }: StoredStop): boolean =>
    stops.some((stop) => nameKey(stop.name) === nameKey(name));
  return typed.flatMap((stop, position) => {
    // Pasted stops have no station, so one is matched with the stop that has gone from its place.
    const inItsPlace = stored.length === typed.length ? stored[position]! : undefined;
    const isPasted = !stop.station && inItsPlace && !hasName(typed, inItsPlace) && !hasName(stored, stop);
    const old = isPasted ? inItsPlace : stored.find(({ station }) => station && station === stop.station);
    if (!old || (old.name === stop.name && (old.code ?? null) === stop.code)) return [];
    const isItsName = [old.name, ...(old.formerNames ?? [])].some(
      (name) => nameKey(name) === nameKey(stop.name),
    );
    // Typing one stop's name over another's only reorders the route.
    if (!isItsName && hasName(stored, stop) && hasName(typed, old)) return [];
    return { position, old, isPlainRename: isItsName && (!old.code || !stop.code || old.code === stop.code) };
  });
}

/** A new name beside the old code could mean either, even where nothing would be lost. */
export function keepsCode({ old, position, isPlainRename }: TypedOver, typed: readonly TypedStop[]): boolean {
  return !isPlainRename && Boolean(old.code) && old.code === typed[position]!.code;
}

/** The route as it is sent, with the stops at these positions as renames. Any other that was typed over is another station. */
export function withRenames(
  route: RouteValues,
  changed: readonly TypedOver[],
  renames: readonly number[] = [],
): RouteValues {
  const stops = route.stops.map((stop, position) => {
    const change = changed.find((item) => item.position === position);
    if (!change) return stop;
    if (change.isPlainRename || renames.includes(position))
      return { ...stop, station: change.old.station, isRenamed: true };
    return keepsCode(change, route.stops) ? { ...stop, code: null } : stop;
  });
  return { ...route, stops };
}
