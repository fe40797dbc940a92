import { counted } from "@/lib/text";
import type { TicketGroup } from "../network/ticket-groups";

export const QUANTILE_RANGE = [0.01, 0.999] as const;

/** The way of selling: how a rule's result is put on sale. Shares are fractions: 0.1 is 10%. */
export interface Selling {
  /** Each ticket claims the seats that are enough with this chance, in place of its mean demand. */
  quantile?: number;

  /** The share of each segment's unblocked seats that is held back from quotas, for any ticket to use. */
  poolShare?: number;
  /** These tickets hand the quota that the rule gives them to the pool, and sell from there. All is first come. */
  poolOnly?: TicketGroup;
  /** Unsold quota joins the pool as the day this many days before departure begins. Never, if left out. */
  releaseDays?: number;
  /** There is no pool: seats that no quota takes are not sold. */
  rigid?: boolean;
  /** No seats are kept. A ticket that the rule cuts may sell no more than it gives, and any other sells freely. */
  ceilings?: boolean;
  /** Each boarding station is planned at least this share of its demand, as far as the seats allow. "auto" suits it to how crowded the departure is. */
  stationFloor?: number | "auto";
}

export const SELLING_KEYS = [
  "quantile",
  "poolShare",
  "poolOnly",
  "releaseDays",
  "rigid",
  "ceilings",
  "stationFloor",
] as const;

export const FIRST_COME_NAME = "First come, first served";

export function isFirstCome({ poolOnly }: Selling): boolean {
  return (
    poolOnly !== undefined &&
    Object.values(poolOnly).every((value) => value === undefined || (Array.isArray(value) && !value.length))
  );
}

export function releaseName(releaseDays: number): string {
  return releaseDays === 0 ? "on the day of departure" : `${counted(releaseDays, "day")} before departure`;
}
