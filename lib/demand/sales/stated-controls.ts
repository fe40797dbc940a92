import { finiteOrNull } from "@/lib/collections";
import { controlsOf } from "@/lib/rail/controls/controls";
import { describeFloorMisses, describeQuota } from "@/lib/rail/explain/describe-quota";
import { bucketFields } from "@/lib/rail/network/buckets";
import type { ControlledDeparture } from "./control-class";

/** One departure's controls, for another program. Stations go by name. */
export interface DepartureControls {
  date: string;
  /** Every sellable pair, in running order. Quota, ceiling and demand all include what is sold. A null ceiling is none. */
  tickets: {
    origin: string;
    destination: string;
    /** Only for a ticket that has buckets. A nested bucket has its place, from 1 for the dearest, and its ceiling counts the cheaper ones too. */
    bucket?: string;
    nest?: number | null;
    demand: number;
    sold: number;
    quota: number;
    ceiling: number | null;
    reason?: string;
  }[];
  segments: { from: string; to: string; seatsOnSale: number }[];
  /** The tickets at these indexes may together sell no more than `max`. */
  caps: { name: string; tickets: number[]; max: number }[];
  /** Unsold quota joins the pool as the day this many days before departure begins. Null for never. */
  releaseDays: number | null;
  notes: string[];
}

export function statedControls(
  { date, planning, allocation }: ControlledDeparture,
  explain: boolean,
): DepartureControls {
  const { stops, tickets, demand, notes } = planning;
  const { quotas, ceilings, sold, seatsOnSale, caps, releaseDays } = controlsOf(planning, allocation);
  return {
    date,
    tickets: tickets.map(({ from, to, bucket }, ticket) => ({
      origin: stops[from]!.name,
      destination: stops[to]!.name,
      ...bucketFields(bucket),
      demand: demand[ticket]!,
      sold: sold[ticket]!,
      quota: quotas[ticket]!,
      ceiling: finiteOrNull(ceilings[ticket]!),
      ...(explain && { reason: describeQuota(planning, allocation, ticket) }),
    })),
    segments: seatsOnSale.map((seats, segment) => ({
      from: stops[segment]!.name,
      to: stops[segment + 1]!.name,
      seatsOnSale: seats,
    })),
    caps,
    releaseDays,
    notes: [...notes, describeFloorMisses(planning, allocation) ?? []].flat(),
  };
}
