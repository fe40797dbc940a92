import type { TicketControl } from "@/lib/rail/score/quota-difference";
import { figure } from "../format";

/** What a plan does with a ticket, in a few words. A quota of 0 may be closed or may sell freely, so it is never shown bare. */
export function controlLabel({
  quota,
  ceiling,
  sold = 0,
}: Pick<TicketControl, "quota" | "ceiling"> & { sold?: number }): string {
  if (ceiling === 0) return "closed";
  if (ceiling === quota) return `exactly ${figure(quota)}`;
  if (quota <= sold && ceiling !== null) return `at most ${figure(ceiling)}`;
  const kept = quota <= sold ? "from the pool" : `${figure(quota)} kept`;
  return ceiling === null ? kept : `${kept}, at most ${figure(ceiling)}`;
}
