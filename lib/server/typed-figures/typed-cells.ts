import { z } from "zod";
import { ConflictError, fieldError, InputError } from "@/lib/errors";
import { ticketName, type Stop } from "@/lib/rail/network/line";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, name } from "@/lib/schemas/common";
import { listedFew, quoted } from "@/lib/text";

export interface Cell<Value> {
  origin: string;
  destination: string;
  value: Value;
  was?: Value;
}

export function cellsSchema<Value>(
  value: z.ZodType<Value, Value>,
): z.ZodOptional<z.ZodType<Cell<Value>[], Cell<Value>[]>> {
  const cell = z.strictObject({
    origin: name.describe("A stop's id, code or name"),
    destination: name,
    value,
    was: value
      .optional()
      .describe("As it was read. If someone has changed it since, the request is refused with 409"),
  }) as z.ZodType<Cell<Value>, Cell<Value>>;
  return z
    .array(cell)
    .max(MAX_TICKETS)
    .optional()
    .describe("Only the station pairs that change. The others keep their figures");
}

export function requireOnePerTicket(values: readonly unknown[], tickets: readonly unknown[]): void {
  if (values.length !== tickets.length)
    throw new InputError(
      `There are ${values.length} figures, but the train has ${tickets.length} tickets. Its stops may have changed.`,
    );
}

const NAMED = 5;

/** By ticket, the figures that a request gives: all of them in ticket order, or some cells. `stored` is by ticket too. */
export function typedValues<Value extends string | number | null>(
  stops: readonly Stop[],
  stored: readonly Value[],
  all: readonly Value[] | undefined,
  cells: readonly Cell<Value>[] | undefined,
): Map<number, Value> {
  if (!all === !cells)
    throw new InputError("Give either a figure for every ticket, or the cells that change.");
  const tickets = ticketsOf(stops);
  if (all) {
    requireOnePerTicket(all, tickets);
    return new Map(all.entries());
  }

  const [find, byPair] = [stationFinder(stops), indexByPair(stops, tickets)];
  const [values, overtaken] = [new Map<number, Value>(), [] as [path: string, fault: string][]];
  for (const [place, { origin, destination, value, was }] of cells!.entries()) {
    const ticket = byPair.get(pairKey(find(origin) ?? "", find(destination) ?? ""));
    if (ticket === undefined)
      throw fieldError(
        `cells.${place}`,
        `The train does not sell ${quoted(origin)} → ${quoted(destination)}. Its stops may have changed.`,
      );
    const [pair, now] = [ticketName(stops, tickets[ticket]!), stored[ticket]!];
    if (values.has(ticket)) throw fieldError(`cells.${place}`, `${pair} is given twice.`);
    if (was !== undefined && was !== now && value !== now)
      overtaken.push([`cells.${place}`, `${pair} is now ${now ?? "blank"}`]);
    values.set(ticket, value);
  }
  if (overtaken.length > 0)
    throw new ConflictError(
      `Nothing was saved, since someone else has changed the same cells: ${listedFew(
        overtaken.map(([, fault]) => fault),
        NAMED,
      )}.`,
      { fields: Object.fromEntries(overtaken) },
    );
  return values;
}
