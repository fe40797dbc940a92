import type { Stop } from "./line";

/** Neighbouring calls at one station, as a merge leaves them, become one call that allows what either did. */
export function withoutRepeatedCalls(stops: readonly Stop[]): Stop[] {
  const calls: Stop[] = [];
  for (const stop of stops) {
    const last = calls.at(-1);
    if (last?.station !== stop.station) calls.push({ ...stop });
    else {
      last.km ??= stop.km;
      last.boarding ||= stop.boarding;
      last.alighting ||= stop.alighting;
    }
  }
  return calls;
}
