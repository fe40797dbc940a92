import { useMemo, useState, type ReactNode } from "react";
import { sumOver } from "@/lib/collections";
import { seatMarker, type MarkedSeats, type SeatMark } from "@/lib/rail/controls/seat-marks";
import { bucketNames, pairsIn } from "@/lib/rail/network/buckets";
import type { Ticket } from "@/lib/rail/network/line";
import { Select } from "../ui/field";

/** What a matrix shows of tickets that may have buckets: one bucket, or each pair's total. */
export interface BucketSlice {
  /** One for each cell. */
  tickets: readonly Ticket[];
  totals: (byTicket: readonly number[]) => number[];
  marks: (seats: MarkedSeats) => SeatMark[];
  /** The cell of a ticket's pair, and back: the ticket of a cell, in the same bucket as another if it has it. */
  cellOf: (ticket: number) => number;
  ticketOf: (cell: number, like: number) => number;
}

function sliceOf(all: readonly Ticket[], name: string | undefined): BucketSlice {
  const cells = pairsIn(all)
    .map((members) => members.filter((ticket) => name === undefined || all[ticket]!.bucket?.name === name))
    .filter((members) => members.length > 0);
  const tickets = cells.map(([first]) => ({
    ...all[first!]!,
    ...(name === undefined && { bucket: undefined }),
  }));
  return {
    tickets,
    totals: (byTicket) => cells.map((members) => sumOver(members, byTicket)),
    marks: (seats) => cells.map(seatMarker(all, seats)),
    cellOf: (ticket) =>
      Math.max(
        0,
        tickets.findIndex(({ from, to }) => from === all[ticket]?.from && to === all[ticket].to),
      ),
    ticketOf: (cell, like) =>
      cells[cell]!.find((ticket) => all[ticket]!.bucket?.name === all[like]?.bucket?.name) ??
      cells[cell]![0]!,
  };
}

/** With the control that chooses it, which is nothing where there are no buckets. */
export function useBucketSlice(tickets: readonly Ticket[]): [BucketSlice, ReactNode] {
  const [wanted, setWanted] = useState<string>();
  const names = useMemo(() => bucketNames(tickets), [tickets]);
  const name = names.find((known) => known === wanted);
  const choice = names.length > 0 && (
    <Select<string | undefined>
      label="Bucket"
      className="w-32"
      value={name}
      options={[[undefined, "All"], ...names.map((known) => [known, known] as const)]}
      onChange={setWanted}
    />
  );
  return [useMemo(() => sliceOf(tickets, name), [tickets, name]), choice];
}
