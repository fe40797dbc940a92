// A small railway, and what the test knows of it without asking RailQuota for anything that it works out.
import { groupBy } from "@/lib/collections";
import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { store } from "@/lib/server/db/database";
import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { setClock } from "../support/clock";
import { emptyTables } from "../support/empty-tables";
import { load } from "../support/imports";
import { work } from "../support/plans";
import { ReservationSystem } from "./reservation-system";

/** Every route is some of these, in this order. */
export const LINE = ["Aston", "Bourne", "Carlton", "Dover", "Ely"];
const START = "2025-03-01T08:00Z";
/** The departures that the steps sell and the statements check. */
export const DATES = ["2025-03-05", "2025-03-09"];
export const BUCKETS = [
  {
    buckets: [
      { name: "Full", share: 0.6, price: 1 },
      { name: "Saver", share: 0.4, price: 0.5 },
    ],
  },
];

export const among = (items, pick) => items[pick % items.length] ?? { id: 999_999 };

export async function addTrain(world, name, classes) {
  const route = await api.createRoute({
    name,
    stops: LINE.slice(0, 4).map((station) => ({
      station: world.stations[LINE.indexOf(station)],
      name: world.names[LINE.indexOf(station)],
    })),
  });
  const { id: trainId } = await api.createTrain({ name, routeId: route.id, classes });
  const lines = classes.flatMap(({ name: className }) =>
    [20, 21, 22, 23, 24, 25, 26, 27].flatMap((day) =>
      [
        [0, 1, 9],
        [0, 2, 5],
        [0, 3, 8],
        [1, 2, 3],
        [1, 3, 7],
        [2, 3, 6],
      ].map(
        ([from, to, usual]) =>
          `${name},2025-02-${day},${className},${world.names[from]},${world.names[to]},${usual + ((day * (to + 1)) % 4)}`,
      ),
    ),
  );
  await load([["train,date,class,origin,destination,passengers", ...lines]]);
  await api.saveFares({ trainId, class: classes[0].name, fares: ["2", "3", "5", "2", "4", "2"] });
  return trainId;
}

export async function newWorld(url) {
  await emptyTables(store().sql);
  setClock(START);
  await api.setTimeZone({ timeZone: "Europe/Paris" });
  const stations = [];
  for (const name of LINE) stations.push((await api.createStation({ name })).id);
  const world = {
    url,
    stations,
    names: [...LINE],
    time: Date.parse(START),
    zone: "Europe/Paris",
    today: "2025-03-01",
    system: new ReservationSystem(api.listPublications),
    /** By train and date, the day of the last report. */
    heard: new Map(),
    /** The last day on which anything was planned. */
    plannedOn: "",
    /** By class and date: what a departure had when it left, the plan that it had at the last step, and those before. */
    atDeparture: new Map(),
    planned: new Map(),

    /** Each sends a message of bookings again. */
    messages: [],
    renames: 0,
    /** By a station's place on the line, or by "train 1" or "class 1". */
    formerNames: new Map(),
    /** What the second person has read, and not yet saved. */
    openForms: [],
    /** By train: what it had sold when it was deleted. By class: the last day on which it was there. */
    deletedTickets: new Map(),
    lastSeen: new Map(),
  };
  const first = await addTrain(world, "T", [
    { name: "Second", seats: [20] },
    {
      name: "First",
      seats: [],
      coaches: [
        { name: "1", seats: 6 },
        { name: "2", seats: 6 },
      ],
    },
  ]);
  await api.saveBuckets({ trainId: first, class: "Second", sets: BUCKETS });
  await addTrain(world, "U", [{ name: "Second", seats: [15] }]);
  return world;
}

/** Moves the clock. The operator's day never goes back once something has been sold or published. */
export function pass(world, ms) {
  world.time += ms;
  setClock(new Date(world.time).toISOString());
  const date = new Intl.DateTimeFormat("en-CA", { timeZone: world.zone }).format(world.time);
  if (date > world.today) world.today = date;
}

/** What a worker does in one sweep, and the jobs that follow from it. */
export async function sweep() {
  await startDay();
  await settleLeftDepartures();
  await runSchedules();
  await work();
  await runSchedules();
}

export async function trainsNow() {
  const trains = [];
  for (const { id } of (await api.listTrains({})).items) trains.push(await api.getTrain({ id }));
  return trains.sort((a, b) => a.id - b.id);
}

/** The first train reports each sale as an event. The others report totals, by the API or in a file. */
export async function report(world, train, className, date, changed, sign, byFile) {
  const stationOf = (id) => world.names[world.stations.indexOf(id)];
  const named = ({ origin, destination, bucket }) => ({
    origin: stationOf(origin),
    destination: stationOf(destination),
    bucket,
  });
  const address = { train: train.name, class: className, date };
  const held = world.system.ticketsOf(train.id, date, className).map(named);
  if (train.id === 1) {
    if (changed.length === 0) return;
    const events = changed.map((ticket) => ({
      ...address,
      ...named(ticket),
      reference: ticket.reference,
      passengers: sign,
      bookedOn: world.today,
      ...(byFile && { at: new Date(world.time).toISOString() }),
    }));
    await api.addBookingEvents({ events });
    world.messages.push(() => api.addBookingEvents({ events, keepGood: true }));
  } else if (byFile && held.length > 0) {
    const lines = held.map(({ origin, destination, bucket = "" }) =>
      [train.name, date, className, origin, destination, bucket, 1].join(),
    );
    await load([["train,date,class,origin,destination,bucket,passengers", ...lines]], { kind: "bookings" });
  } else {
    const tickets = [...groupBy(held, JSON.stringify).values()].map((alike) => ({
      ...alike[0],
      sold: alike.length,
    }));
    const message = { at: new Date(world.time).toISOString(), departures: [{ ...address, tickets }] };
    await api.saveBookingTotals(message);
    world.messages.push(() => api.saveBookingTotals({ ...message, keepGood: true }));
  }
  world.heard.set(`${train.id} ${date}`, world.today);
}
