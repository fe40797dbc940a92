import { afterRelease, type Controls } from "@/lib/rail/controls/controls";
import { sell } from "@/lib/rail/controls/sell";
import type { Ticket } from "@/lib/rail/network/line";
import { shareBookedBy, type BookingCurve } from "../bookings/booking-curve";

/** Answers requests in turn, and gives the number sold of each ticket, with those sold before. */
export type Seller = (requests: Int32Array) => Int32Array;

/** Sales under a plan's controls. The booking curve tells how many of the requests come before the release. */
export function sellerOf(tickets: readonly Ticket[], controls: Controls, curve: BookingCurve): Seller {
  const releaseShare = controls.releaseDays === null ? 1 : shareBookedBy(curve, controls.releaseDays);
  const released = afterRelease(controls);
  return (requests) => {
    const sales = new Int32Array(controls.sold);
    const early = Math.round(releaseShare * requests.length);
    sell(tickets, controls, requests.subarray(0, early), sales);
    if (early < requests.length) sell(tickets, released, requests.subarray(early), sales);
    return sales;
  };
}
