import type { StationRef, StretchSeats } from "../network/station-refs";
import type { TicketGroup } from "../network/ticket-groups";

/** Entries for one ticket all hold together. A minimum or a pin holds even above the ticket's demand. */
export interface TicketLimit {
  origin: StationRef;
  destination: StationRef;
  /** One bucket of the ticket. Without it, the limit is on all its buckets together. */
  bucket?: string;
  min?: number;
  max?: number;
  pin?: number;
  closed?: boolean;
}

export interface GroupCap {
  name?: string;
  tickets: TicketGroup;
  /** The most that the group's quotas may add up to. */
  max: number;
}

/** The planner's limits, which every rule obeys. */
export interface Limits {
  ticketLimits?: TicketLimit[];
  caps?: GroupCap[];
  /** Seats that are not for sale. Entries that overlap add up. */
  blocked?: StretchSeats[];
  /** Tickets to sell beyond each segment's unblocked seats, as a share of them. */
  overbooking?: number;
}
