import { unique } from "@/lib/collections";
import type { Stop, Ticket } from "@/lib/rail/network/line";

/** Tickets as a table with origins down the side. Rows and columns hold stop positions. */
export interface MatrixLayout {
  rows: number[];
  columns: number[];
  /** By row and column; undefined where no ticket is sold. */
  ticketAt: (number | undefined)[][];
  /** By ticket. */
  places: { row: number; column: number }[];
}

export function matrixLayout(tickets: readonly Ticket[]): MatrixLayout {
  const positionsAt = (end: "from" | "to"): number[] =>
    unique(tickets.map((ticket) => ticket[end])).sort((a, b) => a - b);
  const [rows, columns] = [positionsAt("from"), positionsAt("to")];
  const places = tickets.map(({ from, to }) => ({ row: rows.indexOf(from), column: columns.indexOf(to) }));
  const ticketAt = rows.map((): (number | undefined)[] => columns.map(() => undefined));
  places.forEach(({ row, column }, ticket) => (ticketAt[row]![column] = ticket));
  return { rows, columns, ticketAt, places };
}

/** The next ticket in a direction, across cells that are not sold. At the edge it is the same one. */
export function neighbour(
  { ticketAt, places }: MatrixLayout,
  ticket: number,
  down: number,
  right: number,
): number {
  let { row, column } = places[ticket]!;
  for (;;) {
    [row, column] = [row + down, column + right];
    if (!ticketAt[row] || column < 0 || column >= ticketAt[row]!.length) return ticket;
    if (ticketAt[row]![column] !== undefined) return ticketAt[row]![column]!;
  }
}

export type NamedStop = Pick<Stop, "name" | "code">;
