import { toQuery } from "@/lib/api/query-string";
import { USUAL_WINDOW_MINUTES } from "@/lib/rail/railway/neighbours";

export interface Days {
  from?: string;
  to?: string;
  within?: number;
}

function queryOf({ from, to, within }: Days): string {
  return toQuery({
    from,
    to: to === from ? undefined : to,
    within: within === USUAL_WINDOW_MINUTES ? undefined : within,
  });
}

export const stationAddress = (id: string, days: Days = {}): string =>
  `/network/stations/${id}${queryOf(days)}`;
export const networkAddress = (days: Days): string => `/network${queryOf(days)}`;
