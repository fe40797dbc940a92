import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import { pairsIn } from "@/lib/rail/network/buckets";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { Select } from "../ui/field";

interface Props {
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  value: number | undefined;
  onChange: (ticket: number | undefined) => void;
  /** The words for no one ticket, if that may be chosen. */
  all?: string;
  /** Lets all of a ticket's buckets be chosen together. */
  whole?: { isChosen: boolean; onChange: (isChosen: boolean) => void };
}

/** Two short lists in place of one of thousands. */
export function TicketChoice({ stops, tickets, value, onChange, all, whole }: Props): ReactNode {
  const ticket = value === undefined ? undefined : tickets[value];
  const origins = unique(tickets.map(({ from }) => from)).map((from) => [from, stops[from]!.name] as const);
  const pairs = pairsIn(tickets);
  // Another pair keeps the bucket that was chosen, if it has it.
  const among = (members: number[]): number =>
    members.find((member) => tickets[member]!.bucket?.name === ticket?.bucket?.name) ?? members[0]!;
  const leaving = (origin: number | undefined): number[] =>
    pairs.filter(([first]) => tickets[first!]!.from === origin).map(among);
  const onward = leaving(ticket?.from).map((index) => [index, stops[tickets[index]!.to]!.name] as const);
  const buckets =
    ticket?.bucket &&
    pairs
      .find((members) => members.includes(value!))!
      .map((index) => [index, tickets[index]!.bucket!.name] as const);
  function chooseOrigin(origin: number | undefined): void {
    const choices = leaving(origin);
    onChange(choices.find((index) => tickets[index]!.to === ticket?.to) ?? choices.at(-1));
  }
  return (
    <>
      <Select<number | undefined>
        label="From"
        className="w-44"
        options={all ? [[undefined, all], ...origins] : origins}
        value={ticket?.from}
        onChange={chooseOrigin}
      />
      {ticket && <Select label="To" className="w-44" options={onward} value={value} onChange={onChange} />}
      {buckets && (
        <Select<number | undefined>
          label="Bucket"
          className="w-32"
          options={whole ? [[undefined, "All"], ...buckets] : buckets}
          value={whole?.isChosen ? undefined : value}
          onChange={(chosen) => {
            whole?.onChange(chosen === undefined);
            onChange(chosen ?? value);
          }}
        />
      )}
    </>
  );
}
