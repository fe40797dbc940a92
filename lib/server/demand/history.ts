import { LEARNED_DEPARTURES } from "@/lib/demand/bookings/trip-curves";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import type { Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { select, type Store } from "../db/database";
import { loadRevisions, ticketCarrier } from "../network/revisions";
import { logIn } from "./log-column";

export interface DemandRow {
  classId: number;
  date: string | null;
  importId: number;
  revisionId: number;
  origins: number[];
  destinations: number[];
  passengers: number[];
  waitlisted: number[];
  soldOut: boolean[];
  /** These two only where `BOOKED_COLUMNS` are asked for. */
  bookedAhead?: number[];
  log?: number[];
}

/** JSON parses several times faster than Postgres's own text for arrays. */
export const DEMAND_COLUMNS = `d."classId", d.date::text, d."importId", d."revisionId", to_json(d.origins) AS origins, to_json(d.destinations) AS destinations,
  to_json(d.passengers) AS passengers, to_json(d.waitlisted) AS waitlisted, to_json(d."soldOut") AS "soldOut"`;

export const BOOKED_COLUMNS = `to_json(d."bookedAhead") AS "bookedAhead", to_json(d.log) AS log`;

export interface Period {
  from?: string;
  to?: string;
  weekdays?: number[];
}

/** A class's days in date order, or its demand with no date, in the ticket order of today's stops. */
export async function loadHistory(
  store: Store,
  classId: number,
  stops: readonly Stop[],
  period: Period | "undated",
): Promise<SalesDay[]> {
  const [condition, values] =
    period === "undated"
      ? ["d.date IS NULL", []]
      : [
          "d.date BETWEEN $2 AND $3 AND ($4::int[] IS NULL OR extract(isodow FROM d.date) = ANY($4))",
          [period.from ?? "-infinity", period.to ?? "infinity", period.weekdays],
        ];
  const rows = await select<DemandRow>(
    store,
    `SELECT ${DEMAND_COLUMNS} FROM current_demand d WHERE d."classId" = $1 AND ${condition} ORDER BY d.date`,
    [classId, ...values],
  );
  return daysIn(store, rows, stops);
}

/** The last days up to a date that say when their passengers booked, in date order. Their logs are large, so `loadHistory` leaves them out. */
export async function loadBookedDays(
  store: Store,
  classId: number,
  stops: readonly Stop[],
  until = "infinity",
  most = LEARNED_DEPARTURES,
): Promise<SalesDay[]> {
  const rows = await select<DemandRow>(
    store,
    `SELECT ${DEMAND_COLUMNS}, ${BOOKED_COLUMNS} FROM current_demand c JOIN "Demand" d USING (id)
     WHERE c."classId" = $1 AND c.date <= $2 AND cardinality(d."bookedAhead") > 0 ORDER BY c.date DESC LIMIT $3`,
    [classId, until, most],
  );
  return daysIn(store, rows.reverse(), stops);
}

async function daysIn(store: Store, rows: readonly DemandRow[], stops: readonly Stop[]): Promise<SalesDay[]> {
  const revisions = await loadRevisions(
    store,
    rows.map(({ revisionId }) => revisionId),
  );
  const readers = new Map([...revisions].map(([id, oldStops]) => [id, dayReader(oldStops, stops)]));
  return rows.map((row) => readers.get(row.revisionId)!(row));
}

/** Carries a revision's figures to another stop list by station pair. */
function dayReader(oldStops: readonly Stop[], stops: readonly Stop[]): (row: DemandRow) => SalesDay {
  const tickets = ticketsOf(stops);
  const ticketAt = ticketCarrier(oldStops, stops);
  const noSales = new Float64Array(tickets.length).fill(NaN);
  for (const { from, to } of ticketsOf(oldStops))
    if (ticketAt(from, to) >= 0) noSales[ticketAt(from, to)] = 0;

  return ({ date, origins, destinations, passengers, waitlisted, soldOut, bookedAhead, log = [] }) => {
    const day: SalesDay = { date, passengers: noSales.slice() };
    if (waitlisted.length > 0) day.waitlisted = new Float64Array(tickets.length);
    if (soldOut.length > 0) day.soldOut = new Uint8Array(tickets.length);
    for (let entry = 0; entry < passengers.length; entry++) {
      const ticket = ticketAt(origins[entry]!, destinations[entry]!);
      if (ticket < 0) continue;
      day.passengers[ticket] = passengers[entry]!;
      if (day.waitlisted) day.waitlisted[ticket] = waitlisted[entry]!;
      if (day.soldOut) day.soldOut[ticket] = Number(soldOut[entry]);
    }
    if (bookedAhead) Object.assign(day, { bookedAhead, log: logIn(log, ticketAt) });
    return day;
  };
}
