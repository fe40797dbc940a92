import { useState, type ReactNode } from "react";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { plainReason } from "@/lib/rail/explain/plain-reason";
import { distanceKm, ticketName } from "@/lib/rail/network/line";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { counted } from "@/lib/text";
import { Swatch } from "../charts/chart-parts";
import { figure, money } from "../format";
import { controlLabel } from "../plans/describe-control";
import { TicketChoice } from "../trains/ticket-choice";
import { Card } from "../ui/card";
import { ArithmeticLink } from "../ui/reason";
import type { Compared, Entry, PartProps } from "./entries";
import { isBrowsing } from "./ticket-bars";

/** What an entry does with a ticket, to follow the ticket's name. */
export function reasonOf(compared: Compared, entry: Entry, ticket: number): string {
  const { outcome, planning, planned, quotas, ceilings } = entry;
  if (outcome) return plainReason(planning!, outcome, ticket);
  const control = {
    planned: planned[ticket]!,
    quota: quotas[ticket]!,
    ceiling: ceilings?.[ticket] ?? null,
    sold: compared.sold?.[ticket],
  };
  return `gets ${figure(planned[ticket])} of ${figure(compared.claims[ticket])} (${controlLabel(control)}).`;
}

/** Only a rule has any. */
export function arithmeticOf(
  { outcome, planning, planned, served }: Entry,
  ticket: number,
): string | undefined {
  const more =
    served[ticket]! > planned[ticket]!
      ? ` With seats that others leave, it sells ${figure(served[ticket])}.`
      : "";
  return outcome && describeQuota(planning!, outcome, ticket) + more;
}

export function Why({ compared, entries, ticket, view, setView }: PartProps): ReactNode {
  const [isWorked, setWorked] = useState(false);
  const { stops, tickets, demand, claims, fares } = compared;
  const { from, to } = tickets[ticket]!;
  const km = distanceKm(stops, { from, to });
  const rounding = demand[ticket] === claims[ticket] ? "" : `, planned as ${figure(claims[ticket])}`;
  const facts = [
    `Demand ${figure(demand[ticket], 2)}${rounding}`,
    counted(to - from, "segment"),
    km !== null && `${figure(km)} km`,
    fares[ticket] && `fare ${money(fares[ticket])}`,
  ];
  return (
    <Card
      id="why"
      title="Why these seats?"
      about="Click a station pair in the chart."
      className="gap-2! py-2!"
    >
      {isBrowsing(view) ? (
        <div className="toolbar">
          <TicketChoice
            stops={stops}
            tickets={tickets}
            value={ticket}
            onChange={(chosen) => setView({ ticket: chosen })}
          />
        </div>
      ) : (
        <p className="font-medium">{ticketName(stops, tickets[ticket]!)}</p>
      )}
      {isWorked && <p className="caption">{facts.filter(Boolean).join(" · ")}</p>}
      <dl className="flex flex-col gap-2">
        {entries.map((entry) => (
          <div key={entry.id}>
            <dt>
              <Swatch colour={entry.colour} /> <span className="ml-1 font-medium">{entry.name}</span>{" "}
              {entry.outcome && <span className="caption">{RULE_LABELS[entry.outcome.rule].term}</span>}
            </dt>
            <dd className="pl-4.5">
              It {reasonOf(compared, entry, ticket)}
              {isWorked && <span className="caption block">{arithmeticOf(entry, ticket)}</span>}
            </dd>
          </div>
        ))}
      </dl>
      <ArithmeticLink isShown={isWorked} onChange={setWorked} />
    </Card>
  );
}
