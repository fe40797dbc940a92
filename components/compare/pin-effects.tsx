import type { ReactNode } from "react";
import { hasBuckets } from "@/lib/rail/network/buckets";
import { ticketName } from "@/lib/rail/network/line";
import { listedFew } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { signed } from "../format";
import { Notice } from "../ui/notice";
import type { PartProps } from "./entries";
import { tidied } from "./panels/change-settings";
import { comparisonOf } from "./view";

const NAMED = 4;

/** Who gave up seats for the pins on screen, against the same rule without them. */
export function PinEffects({ compared, focus, view }: PartProps): ReactNode {
  const { ticketLimits = [] } = view.settings;
  const rule = ticketLimits.some(({ pin }) => pin !== undefined) ? focus.outcome?.rule : undefined;
  const settings = tidied({
    ...view.settings,
    ticketLimits: ticketLimits.map((limit) => ({ ...limit, pin: undefined })),
  });
  const before = useQuery(
    "compare",
    rule ? { ...comparisonOf(view, compared.trainId), rules: [rule], settings } : null,
  ).data?.outcomes[0]?.planned;
  if (before?.length !== compared.tickets.length) return null;

  const pinned = new Set(
    compared.limits.tickets.filter(({ pin }) => pin !== undefined).map(({ ticket }) => ticket),
  );
  const moves = focus.planned
    .map((seats, ticket) => ({ ticket, by: seats - before[ticket]! }))
    .filter(({ ticket }) => !pinned.has(ticket))
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by));
  const told = (sign: number): string =>
    listedFew(
      moves
        .filter(({ by }) => Math.sign(by) === sign)
        .map(({ ticket, by }) => `${ticketName(compared.stops, compared.tickets[ticket]!)} (${signed(by)})`),
      NAMED,
      hasBuckets(compared.tickets) ? "other" : "other station pair",
    );
  return (
    <Notice>
      Under {focus.name},{" "}
      {told(-1)
        ? `these gave up seats for the pins: ${told(-1)}.`
        : "no station pair gave up seats for the pins."}{" "}
      {told(1) && `These gained: ${told(1)}.`}
    </Notice>
  );
}
