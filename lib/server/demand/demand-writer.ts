import { isDeepStrictEqual } from "node:util";
import { entryOf, sum } from "@/lib/collections";
import type { BookingLog } from "@/lib/demand/history/sales-day";
import type { DemandDay, PairDemand } from "@/lib/files/demand/day-collector";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { ridesOn, ticketsOf } from "@/lib/rail/network/tickets";
import { copyRows, type CopyValue } from "../db/copy";
import { select, type Transaction } from "../db/database";
import { noteRepeats } from "../import-log/repeats";
import { Change } from "../import-log/report";
import { loadRevisions, ticketCarrier, type TicketCarrier } from "../network/revisions";
import type { StoredTrain } from "../network/trains";
import { logColumn, logIn } from "./log-column";
import { ticketsListed, unknownColumn } from "./unknown-column";

interface StoredDay {
  id: string;
  importId: number;
  revisionId: number;
  origins: number[];
  destinations: number[];
  passengers: number[];
  waitlisted: number[];
  soldOut: boolean[];
  bookedAhead: number[];
  log: number[];
  unknown: number[];
}

/** JSON parses several times faster than Postgres's own text for arrays. */
const STORED_COLUMNS = `d.id, d."importId", d."revisionId", to_json(d.origins) AS origins, to_json(d.destinations) AS destinations,
  to_json(d.passengers) AS passengers, to_json(d.waitlisted) AS waitlisted, to_json(d."soldOut") AS "soldOut",
  to_json(d."bookedAhead") AS "bookedAhead", to_json(d.log) AS log, to_json(d.unknown) AS unknown`;

type Figures = Omit<PairDemand, "blamedLine">;
export type DayToStore = Omit<DemandDay, "pairs"> & {
  pairs: Map<number, Figures>;
  /** Tickets that the file says nothing of, which keep their stored figures. */
  unseen?: Set<number>;
};

/** A day with the tickets that have no figure in it or in the stored day that it completes. */
type DayToWrite = DayToStore & { unknown?: number[] };

const isBlank = ({ passengers, waitlisted, soldOut }: Figures): boolean =>
  passengers === 0 && waitlisted === 0 && !soldOut;
const isSame = (a: Figures, b: Figures | undefined): boolean =>
  b ? a.passengers === b.passengers && a.waitlisted === b.waitlisted && a.soldOut === b.soldOut : isBlank(a);

/** Adds to a day's record of when people booked what is stored for the tickets that its file does not cover. */
function keepBookings(
  { log, bookedAhead = [] }: DayToStore,
  stored: BookingLog | undefined,
  unseen: Set<number>,
): void {
  stored?.tickets.forEach((ticket, entry) => {
    if (!unseen.has(ticket)) return;
    const [daysAhead, count] = [stored.daysAhead[entry]!, stored.counts[entry]!];
    log!.tickets.push(ticket);
    log!.daysAhead.push(daysAhead);
    log!.counts.push(count);
    while (bookedAhead.length <= daysAhead) bookedAhead.push(0);
    bookedAhead[daysAhead]! += count;
  });
}

/** Stores days of demand as an import's layer. A day that is already there as it is gets no new row. */
export class DemandWriter {
  readonly change = new Change("days of demand");
  /** Stored figures that a changed day no longer has. */
  dropped = 0;
  private readonly tickets = new Map<number, Ticket[]>();
  private readonly carriers = new Map<string, { ticketAt: TicketCarrier; newer: number[] }>();

  /** `keepsFrom`: stored figures of this import or a later one are kept where a day lacks their pair. */
  constructor(
    private readonly tx: Transaction,
    private readonly trains: readonly StoredTrain[],
    private readonly importId: number,
    private readonly keepsFrom = Infinity,
  ) {}

  async write(days: DayToStore[]): Promise<void> {
    const classIds = days.map(({ train, classIndex }) => this.trains[train]!.classes[classIndex]!.id);
    const stored = await this.storedRows(
      classIds,
      days.map(({ date }) => date),
    );
    const revisions = await loadRevisions(
      this.tx,
      [...stored.values()].map(({ revisionId }) => revisionId),
    );
    const repeated: string[] = [];
    const rows = days.flatMap((day, index) => {
      const before = stored.get(index);
      const outcome = !before
        ? "added"
        : this.absorb(day, before, revisions.get(before.revisionId)!)
          ? "same"
          : "changed";
      this.change[outcome] += 1;
      if (outcome === "same") repeated.push(before!.id);
      return outcome === "same" ? [] : [this.toRow(day, classIds[index]!)];
    });
    await copyRows(this.tx, "Demand", rows);
    await noteRepeats(this.tx, this.importId, "Demand", repeated);
  }

  private async storedRows(classIds: number[], dates: (string | null)[]): Promise<Map<number, StoredDay>> {
    const rows = await select<StoredDay & { index: number }>(
      this.tx,
      `SELECT k.n::int - 1 AS index, ${STORED_COLUMNS} FROM unnest($1::int[], $2::date[]) WITH ORDINALITY k (class, day, n),
       LATERAL (SELECT * FROM "Demand" WHERE "classId" = k.class AND date = k.day
         UNION ALL SELECT * FROM "Demand" WHERE "classId" = k.class AND date IS NULL AND k.day IS NULL ORDER BY "importId" DESC LIMIT 1) d`,
      [classIds, dates],
    );
    return new Map(rows.map((row) => [row.index, row]));
  }

  private ticketsOf(train: number): Ticket[] {
    const { revisionId, stops } = this.trains[train]!;
    return entryOf(this.tickets, revisionId, () => ticketsOf(stops));
  }

  /** How a stored day's positions map to today's tickets, and the tickets that its stops did not have. */
  private carrierOf(
    train: number,
    oldRevisionId: number,
    oldStops: Stop[],
  ): { ticketAt: TicketCarrier; newer: number[] } {
    const { revisionId, stops } = this.trains[train]!;
    return entryOf(this.carriers, `${oldRevisionId} ${revisionId}`, () => {
      const ticketAt = ticketCarrier(oldStops, stops);
      const had = new Set(ridesOn(oldStops).map(({ from, to }) => ticketAt(from, to)));
      return { ticketAt, newer: [...this.ticketsOf(train).keys()].filter((ticket) => !had.has(ticket)) };
    });
  }

  /** Adds to a day the stored figures that it keeps, and tells whether it is then the same as the stored one. */
  private absorb(day: DayToWrite, row: StoredDay, oldStops: Stop[]): boolean {
    const { train, pairs, unseen } = day;
    const { ticketAt, newer } = this.carrierOf(train, row.revisionId, oldStops);
    if (unseen && day.log) keepBookings(day, logIn(row.log, ticketAt), unseen);
    // Corrected totals say nothing new of when people booked.
    const bringsLog = day.log !== undefined && row.log.length === 0;
    if (row.log.length > 0 && !day.bookedAhead) day.log = logIn(row.log, ticketAt);
    day.bookedAhead ??= row.bookedAhead;
    const before = new Map<number, Figures>();
    row.passengers.forEach((passengers, entry) => {
      const ticket = ticketAt(row.origins[entry]!, row.destinations[entry]!);
      // Merged stations give several entries for one pair.
      const other = before.get(ticket);
      if (ticket >= 0)
        before.set(ticket, {
          passengers: passengers + (other?.passengers ?? 0),
          waitlisted: (row.waitlisted[entry] ?? 0) + (other?.waitlisted ?? 0),
          soldOut: Boolean(row.soldOut[entry] || other?.soldOut),
        });
    });
    for (const [ticket, figures] of before) if (unseen?.has(ticket)) pairs.set(ticket, figures);
    const lacking = [...before].filter(([ticket]) => !pairs.has(ticket));
    const keeps = row.importId >= this.keepsFrom;
    if (keeps) for (const [ticket, figures] of lacking) pairs.set(ticket, figures);
    else this.dropped += lacking.length;
    const wasUnknown = [...newer, ...ticketsListed(row.unknown, ticketAt)];
    day.unknown = wasUnknown.filter((ticket) => !pairs.has(ticket) && (keeps || unseen?.has(ticket)));
    return (
      (keeps || lacking.length === 0) &&
      !bringsLog &&
      !wasUnknown.some((ticket) => pairs.has(ticket)) &&
      isDeepStrictEqual(day.bookedAhead, row.bookedAhead) &&
      [...pairs].every(([ticket, figures]) => isSame(figures, before.get(ticket)))
    );
  }

  private toRow(
    { train, date, pairs, bookedAhead = [], log, unknown = [] }: DayToWrite,
    classId: number,
  ): Record<string, CopyValue> {
    const tickets = this.ticketsOf(train);
    const [origins, destinations, passengers, waitlisted, soldOut]: [
      number[],
      number[],
      number[],
      number[],
      boolean[],
    ] = [[], [], [], [], []];
    pairs.forEach((figures, ticket) => {
      if (isBlank(figures)) return;
      origins.push(tickets[ticket]!.from);
      destinations.push(tickets[ticket]!.to);
      passengers.push(figures.passengers);
      waitlisted.push(figures.waitlisted);
      soldOut.push(figures.soldOut);
    });
    return {
      classId,
      date,
      importId: this.importId,
      revisionId: this.trains[train]!.revisionId,
      origins,
      destinations,
      passengers,
      waitlisted: waitlisted.some(Boolean) ? waitlisted : [],
      soldOut: soldOut.includes(true) ? soldOut : [],
      bookedAhead,
      log: logColumn(log, tickets),
      unknown: unknownColumn(unknown, tickets),
      total: sum(passengers),
    };
  }
}
