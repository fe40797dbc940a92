import { entryOf, largest, sum, unique } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import { stationsOf } from "@/lib/rail/network/line";
import { classLabel } from "@/lib/rail/network/train";
import { counted, listed, listedFew } from "@/lib/text";
import { loadBookings } from "../bookings/load-bookings";
import { Rides } from "../bookings/rides";
import type { Snapshot } from "../db/database";
import { loadDatedSeats, seatsOn } from "../demand/dated-seats";
import type { StoredTrain } from "../network/trains";
import { onBothSides, Tally, type Comparison, type Found } from "./comparison";

/** The tickets of one train and date, over its classes. `excess` is those beyond the seats, on each class's fullest segment. */
type Held = Record<"sold" | "strays" | "excess", number>;

const NONE: Held = { sold: 0, strays: 0, excess: 0 };
const NAMED = 3;

/** By train, for those with coming bookings: a hash of everything that their tickets' seats rest on. */
const STAMPS = `SELECT t.id, md5(concat(t.calendar, r."revisionId", string_agg(
    concat(a.id, a.entries, a."formerClass", c.id, c.seats, (SELECT seats FROM current_seats WHERE "classId" = c.id AND date = a.date)),
    ' ' ORDER BY a.id))) AS stamp
  FROM "Train" t JOIN "Route" r ON r.id = t."routeId" JOIN "TrainClass" c ON c."trainId" = t.id JOIN "BookingAccount" a ON a."classId" = c.id
  WHERE t.id = ANY($1) AND a.date >= $2 GROUP BY t.id, r.id`;

/** Counts the tickets of departures that have not left. */
export async function ticketEffects(comparison: Comparison): Promise<Found> {
  const { before, after, trains } = comparison;
  const [had, has] = (
    await onBothSides<{ id: number; stamp: string }>(comparison, STAMPS, after.clock.today)
  ).map((stamps) => new Map(stamps.map(({ id, stamp }) => [id, stamp])));
  const [gone, cancelled, stranded, unseated] = [new Tally(), new Tally(), new Tally(), new Tally()];
  const overfull = new Tally();
  const [cancelledDates, stations, classes] = [[], [], []] as [string[], string[], string[]];

  for (const { old, now } of trains) {
    if (!had!.has(old.id) || had!.get(old.id) === has!.get(old.id)) continue;
    const heldNow = now ? await loadHeld(after, now) : new Map<string, Held>();
    for (const [date, was] of await loadHeld(before, old)) {
      const is = heldNow.get(date) ?? NONE;
      gone.add(was.sold - is.sold, old);
      if (is.sold === 0) continue;
      if (!runsOn(now!.calendar, date)) {
        if (!runsOn(old.calendar, date)) continue;
        cancelled.add(is.sold, old);
        cancelledDates.push(date);
      } else if (is.strays > was.strays && is.sold <= was.sold) {
        stranded.add(is.strays - was.strays, old);
        overfull.add(is.excess - was.excess, old);
        const calls = stationsOf(now!.stops);
        stations.push(...old.stops.flatMap(({ station, name }) => (calls.includes(station) ? [] : name)));
        classes.push(
          ...old.classes.flatMap(({ id, name }) =>
            now!.classes.some((own) => own.id === id) ? [] : classLabel(name),
          ),
        );
        // A file of bookings may show that a train is oversold, but it takes nobody's seat away.
      } else if (is.sold <= was.sold) unseated.add(is.excess - was.excess, old);
    }
  }

  const sold = (count: number): string => `${counted(count, "ticket")} sold`;
  const causes = [
    stations.length > 0 && `to or from ${listedFew(unique(stations), NAMED)}`,
    classes.length > 0 && `in ${listedFew(unique(classes), NAMED)}`,
  ].filter((cause) => cause !== false);
  return {
    kind: "tickets",
    lost: sum([gone, cancelled, stranded, unseated].map(({ total }) => total)),
    losses: [
      ...gone.tell((count, names) => `${sold(count)} for ${names} will no longer count.`),
      ...cancelled.tell(
        (count, names) =>
          `${sold(count)} for ${names} will have no train on ${listedFew(unique(cancelledDates).sort(), NAMED, "other date")}.`,
      ),
      ...stranded.tell(
        (count, names) =>
          `${sold(count)}${causes.length > 0 ? ` ${listed(causes, "or")}` : ""} will no longer fit ${names}. Each keeps a seat until it is refunded.`,
      ),
      ...unseated.tell((count, names) => `${sold(count)} for ${names} will have no seat.`),
    ],
    changes: overfull.tell((count, names) => `That leaves ${names} oversold by ${counted(count, "ticket")}.`),
  };
}

/** By date. */
async function loadHeld(store: Snapshot, train: StoredTrain): Promise<Map<string, Held>> {
  const held = new Map<string, Held>();
  for (const trainClass of train.classes) {
    const rides = new Rides(train.stops);
    const datedSeats = await loadDatedSeats(store, trainClass.id);
    for (const [date, { tally, strays }] of await loadBookings(store, trainClass.id, rides, {
      from: store.clock.today,
    })) {
      const day = entryOf(held, date, () => ({ ...NONE }));
      const strayCount = sum(strays?.tickets.map(({ sold }) => sold) ?? []);
      const amounts = [...tally.passengers, ...rides.former.map(() => 0)];
      const loads = rides.loadsOf(amounts);
      day.sold += sum(amounts) + strayCount;
      day.strays += strayCount;
      day.excess += largest(
        seatsOn(train, trainClass, datedSeats, date).map(
          (seats, segment) => loads[segment]! + (strays?.loads[segment] ?? 0) - seats,
        ),
      );
    }
  }
  return held;
}
