import { groupBy } from "@/lib/collections";
import type { StationBook } from "@/lib/files/matching/station-book";
import { memoize } from "@/lib/files/records/memoize";
import { findNamed } from "@/lib/rail/network/former-names";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import { select, type Store } from "../db/database";
import { loadRevisions } from "../network/revisions";
import type { StoredTrain } from "../network/trains";
import type { FormerRide } from "./rides";

/** Where a booking belongs. `ticket` is one of today's station pairs, unless `formerRide` takes its place. */
export interface BookedTicket {
  ticket: number;
  formerRide?: FormerRide;
}

/** One of a train's classes, or a deleted one whose tickets that class keeps. */
export interface BookedClass {
  classId: number;
  formerClass: string | null;
}

/** Finds what a reservation system's names mean on a train, including what it sold before its stops or classes changed. */
export interface TicketFinder {
  classNamed: (name: string | undefined) => BookedClass | undefined;
  ticketBetween: (origin: string, destination: string) => BookedTicket | undefined;
}

/** What a train has had lately, and no longer has. */
export interface TrainPast {
  revisions: Map<number, Stop[]>;
  classes: BookedClass[];
}

/** By train, for those that have any: the stops of its open bookings and its latest history, and its deleted classes. */
export async function loadPasts(store: Store, trainIds: readonly number[]): Promise<Map<number, TrainPast>> {
  const rows = await select<BookedClass & { trainId: number; revisionId: number; isCurrent: boolean }>(
    store,
    `SELECT c."trainId", c.id AS "classId", had."formerClass", had."revisionId", had."revisionId" = r."revisionId" AS "isCurrent"
     FROM "TrainClass" c JOIN "Train" t ON t.id = c."trainId" JOIN "Route" r ON r.id = t."routeId", LATERAL (
       SELECT "formerClass", unnest("revisionId" || "formerRevisionIds") AS "revisionId" FROM "BookingAccount" WHERE "classId" = c.id AND NOT "isSettled"
       UNION (SELECT NULL, "revisionId" FROM "Demand" WHERE "classId" = c.id ORDER BY date DESC, "importId" DESC LIMIT 1)) had
     WHERE t.id = ANY($1) AND (had."revisionId" <> r."revisionId" OR had."formerClass" IS NOT NULL) ORDER BY 4 DESC`,
    [trainIds],
  );
  const revisions = await loadRevisions(
    store,
    rows.map(({ revisionId }) => revisionId),
  );
  return new Map(
    [...groupBy(rows, ({ trainId }) => trainId)].map(([trainId, own]) => [
      trainId,
      {
        revisions: new Map(
          own
            .filter(({ isCurrent }) => !isCurrent)
            .map(({ revisionId }) => [revisionId, revisions.get(revisionId)!]),
        ),
        classes: own
          .filter(({ formerClass }) => formerClass !== null)
          .map(({ classId, formerClass }) => ({ classId, formerClass })),
      },
    ]),
  );
}

function pairFinder(
  stops: readonly Stop[],
  book: StationBook | undefined,
): (origin: string, destination: string) => [number, Ticket] | undefined {
  const tickets = ticketsOf(stops);
  const [onTrain, byPair] = [stationFinder(stops), indexByPair(stops, tickets)];
  const find = memoize((name) => onTrain(name) ?? book?.find(name).find(({ id }) => onTrain(id))?.id ?? "");
  return (origin, destination) => {
    const ticket = byPair.get(pairKey(find(origin), find(destination)));
    return ticket === undefined ? undefined : [ticket, tickets[ticket]!];
  };
}

/** With the book, it also knows stations by their aliases. */
export function ticketFinder(
  { stops, classes }: StoredTrain,
  past: TrainPast | undefined,
  book?: StationBook,
): TicketFinder {
  const today = pairFinder(stops, book);
  const earlier = [...(past?.revisions ?? [])].map(([revisionId, old]) => ({
    revisionId,
    stops: old,
    find: pairFinder(old, book),
  }));
  return {
    classNamed(name) {
      const key = nameKey(name ?? "");
      const own = name === undefined && classes.length === 1 ? classes[0] : findNamed(classes, name ?? "");
      return own
        ? { classId: own.id, formerClass: null }
        : past?.classes.find(({ formerClass }) => nameKey(formerClass!) === key);
    },
    ticketBetween(origin, destination) {
      const [ticket] = today(origin, destination) ?? [];
      if (ticket !== undefined) return { ticket };
      for (const { find, ...revision } of earlier) {
        const [, ride] = find(origin, destination) ?? [];
        if (ride) return { ticket: -1, formerRide: { ...revision, ...ride } };
      }
      return undefined;
    },
  };
}
