import type { SalesDay } from "@/lib/demand/history/sales-day";
import type { Stop } from "@/lib/rail/network/line";
import { indexByPair, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { select, type Store } from "../db/database";
import { loadRevisions } from "../network/revisions";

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
}

/** JSON parses several times faster than Postgres's own text for arrays. */
export const DEMAND_COLUMNS = `d."classId", d.date::text, d."importId", d."revisionId", to_json(d.origins) AS origins, to_json(d.destinations) AS destinations,
  to_json(d.passengers) AS passengers, to_json(d.waitlisted) AS waitlisted, to_json(d."soldOut") AS "soldOut"`;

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
  const byPair = indexByPair(stops, tickets);
  const byPositions = new Int32Array(oldStops.length ** 2).fill(-1);
  const noSales = new Float64Array(tickets.length).fill(NaN);
  for (const old of ticketsOf(oldStops)) {
    const ticket = byPair.get(stationPair(oldStops, old));
    if (ticket === undefined) continue;
    byPositions[old.from * oldStops.length + old.to] = ticket;
    noSales[ticket] = 0;
  }
  return ({ date, origins, destinations, passengers, waitlisted, soldOut }) => {
    const day: SalesDay = { date, passengers: noSales.slice() };
    if (waitlisted.length > 0) day.waitlisted = new Float64Array(tickets.length);
    if (soldOut.length > 0) day.soldOut = new Uint8Array(tickets.length);
    for (let entry = 0; entry < passengers.length; entry++) {
      const ticket = byPositions[origins[entry]! * oldStops.length + destinations[entry]!]!;
      if (ticket < 0) continue;
      day.passengers[ticket] = passengers[entry]!;
      if (day.waitlisted) day.waitlisted[ticket] = waitlisted[entry]!;
      if (day.soldOut) day.soldOut[ticket] = Number(soldOut[entry]);
    }
    return day;
  };
}
