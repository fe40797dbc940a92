import type { ReactNode } from "react";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { distanceKm, ticketName } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import { Swatch } from "../charts/chart-parts";
import { figure, money } from "../format";
import { controlLabel } from "../plans/describe-control";
import { TicketChoice } from "../trains/ticket-choice";
import { Card } from "../ui/card";
import type { Compared, Entry, PartProps } from "./entries";

export function explanation(
  compared: Compared,
  { outcome, quotas, served, ceilings }: Entry,
  ticket: number,
): string {
  const [quota, sales] = [quotas[ticket]!, served[ticket]!];
  if (outcome)
    return (
      describeQuota(compared, outcome, ticket) +
      (sales > quota ? ` With the pool, it sells ${figure(sales)}.` : "")
    );
  const [name, demand] = [
    ticketName(compared.stops, compared.tickets[ticket]!),
    figure(compared.claims[ticket]),
  ];
  return ceilings
    ? `${name} sells ${figure(sales)} of ${demand}: ${controlLabel({ quota, ceiling: ceilings[ticket] ?? null })}.`
    : `${name} has a quota of ${figure(quota)} for a demand of ${demand}.`;
}

export function Why({ compared, entries, ticket, setView }: PartProps): ReactNode {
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
      title="Why this quota?"
      about="Click a ticket in the chart, or choose one."
      className="py-2!"
    >
      <div className="toolbar">
        <TicketChoice
          stops={stops}
          tickets={tickets}
          value={ticket}
          onChange={(chosen) => setView({ ticket: chosen })}
        />
      </div>
      <p className="caption">{facts.filter(Boolean).join(" · ")}</p>
      <dl className="flex flex-col gap-3">
        {entries.map((entry) => (
          <div key={entry.id}>
            <dt className="flex items-center gap-2 font-medium">
              <Swatch colour={entry.colour} />
              {entry.name}
            </dt>
            <dd className="mt-0.5 pl-4.5">{explanation(compared, entry, ticket)}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
