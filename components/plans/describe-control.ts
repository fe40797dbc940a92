import type { TicketControl } from "@/lib/rail/score/quota-difference";
import { figure } from "../format";

/** What a plan does with a ticket, in a few words. A quota of 0 may be closed or may sell freely, so it is never shown bare. */
export function controlLabel({
  planned,
  quota,
  ceiling,
  sold = 0,
}: Pick<TicketControl, "planned" | "quota" | "ceiling"> & { sold?: number }): string {
  if (ceiling === 0) return "closed";
  if (ceiling === quota) return `exactly ${figure(quota)}`;
  const parts = [
    planned > quota && planned !== ceiling && `${figure(planned)} planned`,
    quota > sold && `${figure(quota)} kept`,
    ceiling === null ? quota <= sold && "sells freely" : `at most ${figure(ceiling)}`,
  ];
  return parts.filter(Boolean).join(", ");
}
