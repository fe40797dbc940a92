import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { Select } from "../ui/field";

interface Props {
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  value: number | undefined;
  onChange: (ticket: number | undefined) => void;
  /** The words for no one ticket, if that may be chosen. */
  all?: string;
}

/** Two short lists in place of one of thousands. */
export function TicketChoice({ stops, tickets, value, onChange, all }: Props): ReactNode {
  const ticket = value === undefined ? undefined : tickets[value];
  const origins = unique(tickets.map(({ from }) => from)).map((from) => [from, stops[from]!.name] as const);
  const onward = tickets.flatMap(({ from, to }, index) =>
    from === ticket?.from ? [[index, stops[to]!.name] as const] : [],
  );
  function chooseOrigin(origin: number | undefined): void {
    const sameEnd = tickets.findIndex(({ from, to }) => from === origin && to === ticket?.to);
    onChange(
      origin === undefined
        ? undefined
        : sameEnd >= 0
          ? sameEnd
          : tickets.findLastIndex(({ from }) => from === origin),
    );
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
    </>
  );
}
