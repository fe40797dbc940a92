import { LEARNED_DEPARTURES } from "@/lib/demand/bookings/trip-curves";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import type { Stop } from "@/lib/rail/network/line";
import { ridesOn, ticketsOf } from "@/lib/rail/network/tickets";
import { copyFloats, newFloats } from "@/lib/typed-arrays";
import type { Store } from "../db/database";
import { fields, floats, packed, selectArrays } from "../db/select-arrays";
import { loadRevisions, ticketCarrier } from "../network/revisions";
import { logIn } from "./log-column";
import { ticketsListed } from "./unknown-column";

interface DayRow {
  facts: { date: string | null; revisionId: number };
  origins: Float64Array;
  destinations: Float64Array;
  passengers: Float64Array;
  waitlisted: Float64Array;
  soldOut: Float64Array;
  unknown: Float64Array;
  bookedAhead?: number[];
  log?: Float64Array;
}

const DAY_COLUMNS = {
  facts: fields<DayRow["facts"]>(`d.date, d."revisionId"`),
  origins: packed("d.origins"),
  destinations: packed("d.destinations"),
  passengers: packed("d.passengers"),
  waitlisted: packed("d.waitlisted"),
  soldOut: packed(`d."soldOut"`),
  unknown: packed("d.unknown"),
};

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
  const rows = await selectArrays(
    store,
    DAY_COLUMNS,
    `FROM current_demand d WHERE d."classId" = $1 AND ${condition} ORDER BY d.date`,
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
  const rows = await selectArrays(
    store,
    { ...DAY_COLUMNS, bookedAhead: floats(`d."bookedAhead"`), log: packed("d.log") },
    `FROM current_demand c JOIN "Demand" d USING (id)
     WHERE c."classId" = $1 AND c.date <= $2 AND cardinality(d."bookedAhead") > 0 ORDER BY c.date DESC LIMIT $3`,
    [classId, until, most],
  );
  return daysIn(store, rows.reverse(), stops);
}

async function daysIn(store: Store, rows: readonly DayRow[], stops: readonly Stop[]): Promise<SalesDay[]> {
  if (rows.length === 0) return [];
  const revisions = await loadRevisions(
    store,
    rows.map(({ facts }) => facts.revisionId),
  );
  const readers = new Map([...revisions].map(([id, oldStops]) => [id, dayReader(oldStops, stops)]));
  return rows.map((row) => readers.get(row.facts.revisionId)!(row));
}

/** Carries a revision's figures to another stop list by station pair. */
function dayReader(oldStops: readonly Stop[], stops: readonly Stop[]): (row: DayRow) => SalesDay {
  const tickets = ticketsOf(stops);
  const ticketAt = ticketCarrier(oldStops, stops);
  const noSales = new Float64Array(tickets.length).fill(NaN);
  for (const { from, to } of ridesOn(oldStops)) if (ticketAt(from, to) >= 0) noSales[ticketAt(from, to)] = 0;

  return ({
    facts: { date },
    origins,
    destinations,
    passengers,
    waitlisted,
    soldOut,
    unknown,
    bookedAhead,
    log = [],
  }) => {
    const day: SalesDay = { date, passengers: copyFloats(noSales) };
    for (const ticket of ticketsListed(unknown, ticketAt)) day.passengers[ticket] = NaN;
    if (waitlisted.length > 0) day.waitlisted = newFloats(tickets.length);
    if (soldOut.length > 0) day.soldOut = new Uint8Array(tickets.length);
    for (let entry = 0; entry < passengers.length; entry++) {
      const ticket = ticketAt(origins[entry]!, destinations[entry]!);
      if (ticket < 0) continue;
      // Entries add up, since merged stations give several for one pair.
      day.passengers[ticket] = (day.passengers[ticket] || 0) + passengers[entry]!;
      if (day.waitlisted) day.waitlisted[ticket]! += waitlisted[entry]!;
      if (day.soldOut) day.soldOut[ticket]! |= soldOut[entry]!;
    }
    if (bookedAhead) Object.assign(day, { bookedAhead, log: logIn(log, ticketAt) });
    return day;
  };
}
