// The steps that change trains, routes, stations and their figures. Two people make them: one may hold a form open while the other works.
import { ConflictError } from "@/lib/errors";
import * as api from "@/lib/server/operations";
import { fileOf } from "../support/files";
import { tryImport } from "../support/imports";
import { confirmed, inventory } from "./losses";
import { addTrain, among, BUCKETS, DATES, trainsNow } from "./world";

const ROUTES = ["0123", "012", "123", "013", "01234", "023"];

const edit = (world, train, changes) =>
  confirmed(world, (more) => api.updateTrain({ ...train, ...changes, ...more }));
const withClass = (world, { train, trainClass }, changes) =>
  edit(world, train, {
    classes: train.classes.map((own) => (own === trainClass ? { ...own, ...changes } : own)),
  });
const newName = (world) => `Name ${++world.renames}`;
const stationNow = async (id) => (await api.listStations({ search: id })).items[0];

async function importing(world, lines, name = "table.csv") {
  const file = fileOf(lines, name);
  const report = await confirmed(world, (more) => tryImport([file], {}, more));
  return report.isSound ? report.files[0] : undefined;
}

async function sizes() {
  const trains = await trainsNow();
  return [
    (await api.listStations({})).total,
    trains.map(({ classes, stops }) => [classes.length, stops.map(({ station }) => station)]),
  ];
}

function renameStation(world, station, name) {
  world.formerNames.set(station, world.names[station]);
  world.names[station] = name;
}

/** The reservation system learns of a merge from its operator. */
async function merge(world, station, into) {
  const id = world.stations[station];
  await confirmed(world, (more) => api.mergeStation({ id, into, ...more }), new Map([[id, into]]));
  for (const ticket of [...world.system.tickets, ...[...world.deletedTickets.values()].flat()])
    for (const end of ["origin", "destination"]) if (ticket[end] === id) ticket[end] = into;
}

async function deleteTrain(world, train, withRoute) {
  const before = await trainsNow();
  await confirmed(world, (more) =>
    withRoute ? api.deleteRoute({ id: train.routeId, ...more }) : api.deleteTrain({ id: train.id, ...more }),
  );
  for (const { id } of before.filter(
    (other) => other.id === train.id || (withRoute && other.routeId === train.routeId),
  )) {
    world.deletedTickets.set(
      id,
      world.system.tickets.filter(({ trainId }) => trainId === id),
    );
    world.system.refund(world.deletedTickets.get(id));
  }
}

async function restore(world, { id, trainId, className }) {
  const before = await trainsNow();
  await confirmed(world, (more) => api.restoreDeleted({ id, ...more }));
  if (className === null) world.system.tickets.push(...world.deletedTickets.get(trainId));
  if (className === null) world.deletedTickets.delete(trainId);
  // What a departure had before its deletion is not what it left with, if it left meanwhile.
  const had = before.flatMap(({ classes }) => classes.map((own) => own.id));
  for (const { id: classId } of (await api.getTrain({ id: trainId })).classes.filter(
    (own) => !had.includes(own.id),
  ))
    for (const date of DATES)
      if (world.lastSeen.get(classId) <= date) world.atDeparture.delete(`${classId} ${date}`);
}

/** For each kind of form: how to read it, what it shows, and how to save it under a new name. */
const FORMS = [
  {
    read: ({ train }) => api.getTrain({ id: train.id }),
    reread: ({ id }) => api.getTrain({ id }),
    shown: ({ name, routeId, calendar, classes }) => [
      name,
      routeId,
      calendar,
      classes.map((own) => [own.id, own.name, own.seats]),
    ],
    save: (copy) => api.updateTrain(copy),
  },
  {
    read: ({ train }) => api.getRoute({ id: train.routeId }),
    reread: ({ id }) => api.getRoute({ id }),
    shown: ({ name, stops }) => [name, stops.map(({ station }) => station)],
    save: (copy) => api.updateRoute(copy),
  },
  {
    read: ({ train }) => stationNow(train.stops[0].station),
    reread: ({ id }) => stationNow(id),
    shown: (station) => station && [station.name, station.code, station.aliases],
    save: (copy) => api.updateStation(copy),
  },
];

export const EDIT_STEPS = {
  "import a date's seats": [
    4,
    (world, { train, trainClass, date }, pick) =>
      importing(world, [
        "train,date,class,seats",
        `${train.name},${date},${trainClass.name},${among([4, 8, 12, 30, 0], pick)}`,
      ]),
  ],
  "change the seats or coaches": [
    2,
    (world, at, pick) =>
      withClass(
        world,
        at,
        at.trainClass.coaches
          ? { seats: [], coaches: [{ name: "1", seats: 3 + pick }] }
          : { seats: [5 + 2 * pick] },
      ),
  ],
  "change the stops": [
    3,
    async (world, { train }, pick, size) => {
      const stops = [...among(ROUTES, pick)].map((stop) => ({
        station: world.stations[stop],
        name: world.names[stop],
      }));
      await (size % 2
        ? confirmed(world, (more) =>
            api.updateRoute({ id: train.routeId, name: train.routeName, stops, ...more }),
          )
        : importing(world, ["train,station", ...stops.map(({ name }) => `${train.name},${name}`)]));
    },
  ],
  "cancel a date, or run it after all": [
    3,
    (world, { train, date }) => {
      const others = train.calendar.exceptions.filter((exception) => exception.date !== date);
      const exceptions =
        others.length < train.calendar.exceptions.length ? others : [...others, { date, runs: false }];
      return edit(world, train, { calendar: { ...train.calendar, exceptions } });
    },
  ],
  "drop a class, or add it again": [
    2,
    (world, { train }) =>
      edit(world, train, {
        classes:
          train.classes.length > 1
            ? train.classes.slice(0, 1)
            : [...train.classes, { name: "First", seats: [8] }],
      }),
  ],
  rename: [
    3,
    async (world, at, pick, size) => {
      const [name, before] = [newName(world), await inventory()];
      if (pick % 3 === 0) {
        await edit(world, at.train, { name });
        world.formerNames.set(`train ${at.train.id}`, at.train.name);
      } else if (pick % 3 === 1) {
        await withClass(world, at, { name });
        world.formerNames.set(`class ${at.trainClass.id}`, at.trainClass.name);
        for (const ticket of world.system.tickets)
          if (ticket.trainId === at.train.id && ticket.className === at.trainClass.name)
            ticket.className = name;
      } else {
        const station = Math.floor(pick / 3);
        const id = world.stations[station];
        const stops = at.train.stops.map((stop) =>
          stop.station === id ? { ...stop, name, isRenamed: true } : stop,
        );
        await confirmed(world, (more) =>
          size % 2 && stops.some(({ isRenamed }) => isRenamed)
            ? api.updateRoute({ id: at.train.routeId, name: at.train.routeName, stops, ...more })
            : api.updateStation({ id, name, ...more }),
        );
        renameStation(world, station, name);
      }
      expect(await inventory()).toEqual(before);
    },
  ],
  "load the stops again, under old names": [
    2,
    async (world, { train }) => {
      const before = await sizes();
      const old = (key, name) => world.formerNames.get(key) ?? name;
      const lines = train.classes.flatMap(({ id, name }) =>
        train.stops.map((stop) =>
          [
            old(`train ${train.id}`, train.name),
            old(`class ${id}`, name),
            old(world.stations.indexOf(stop.station), stop.name),
          ].join(),
        ),
      );
      expect(await importing(world, ["train,class,station", ...lines])).toBeDefined();
      expect(await sizes()).toEqual(before);
    },
  ],
  "merge a station into its twin": [
    2,
    async (world, _, pick) => {
      const [station, name, before] = [pick % 4, newName(world), await inventory()];
      const { id } = await api.createStation({ name });
      await merge(world, station, id);
      world.stations[station] = id;
      renameStation(world, station, name);
      const after = await inventory();
      expect([after.history.length, after.fares.length, after.plans]).toEqual([
        before.history.length,
        before.fares.length,
        before.plans,
      ]);
    },
  ],
  "merge the last station into the one before": [
    1,
    async (world, _, pick) => {
      const station = pick % 2 ? 4 : 3;
      // The line would have a gap.
      if (station === 3 && (await stationNow(world.stations[4])).routes > 0) return;
      await merge(world, station, world.stations[station - 1]);
      world.names[station] = newName(world);
      world.formerNames.delete(station);
      world.stations[station] = (await api.createStation({ name: world.names[station] })).id;
    },
  ],
  "open a form, or save one that was left open": [
    4,
    async (world, at, pick) => {
      const [open] = world.openForms.splice(0);
      if (!open) return void world.openForms.push([among(FORMS, pick), await among(FORMS, pick).read(at)]);
      const [{ reread, shown, save }, copy] = open;
      const now = await reread(copy);
      const outcome = await save(copy).catch((error) => error);
      if (now && JSON.stringify(shown(now)) !== JSON.stringify(shown(copy)))
        expect(outcome).toBeInstanceOf(ConflictError);
      expect(shown(await reread(copy))).toEqual(shown(now));
    },
  ],
  "two people save one form at once": [
    1,
    async (_, at, pick) => {
      const { read, save } = among(FORMS, pick);
      const copy = await read(at);
      const outcomes = await Promise.allSettled([save(copy), save(copy)]);
      expect(outcomes.map(({ reason }) => reason?.constructor.name ?? "saved").sort()).toEqual([
        "ConflictError",
        "saved",
      ]);
    },
  ],
  "two people type in one matrix at once": [
    2,
    async (_, { address, train }, pick, size) => {
      const day = { ...address, date: "2025-02-27" };
      const { tickets, passengers } = await api.getDemand(day);
      const places = [pick, pick + size].map((place) => place % tickets.length);
      const cells = places.map((ticket, person) => ({
        origin: train.stops[tickets[ticket].from].station,
        destination: train.stops[tickets[ticket].to].station,
        was: passengers?.[ticket] ?? null,
        value: (passengers?.[ticket] ?? 0) + 1 + person,
      }));
      const outcomes = await Promise.allSettled(
        cells.map((cell) => api.saveDemand({ ...day, cells: [cell] })),
      );
      const saved = [0, 1].filter((person) => outcomes[person].status === "fulfilled");
      expect(saved).toHaveLength(new Set(places).size);
      const expected = passengers ?? tickets.map(() => 0);
      for (const person of saved) expected[places[person]] = cells[person].value;
      expect((await api.getDemand(day)).passengers).toEqual(expected);
    },
  ],
  "type demand or fares": [
    2,
    async (world, { address, date }, pick, size) => {
      const { tickets } = await api.getDemand(address);
      const passengers = tickets.map((_, ticket) => (size + 3 * ticket) % 17);
      const fares = tickets.map((_, ticket) => (ticket === size ? null : String(1 + size + ticket)));
      await confirmed(world, (more) =>
        pick % 2
          ? api.saveFares({ ...address, fares, ...more })
          : api.saveDemand({ ...address, date: size % 2 ? date : "2025-02-28", passengers, ...more }),
      );
    },
  ],
  "set or remove buckets": [
    2,
    (world, { address }, pick) =>
      confirmed(world, (more) => api.saveBuckets({ ...address, sets: pick % 2 ? BUCKETS : [], ...more })),
  ],
  "undo an import": [
    3,
    async (world, _, pick) => {
      // The reservation system would have to send its bookings again, and the first imports are the trains' whole history.
      const undoable = (await api.listImports({})).items.filter(
        ({ id, kind }) => kind !== "bookings" && id > 5,
      );
      await confirmed(world, (more) =>
        api.undoImport({ id: among(undoable, Math.floor(pick / 4)).id, ...more }),
      );
    },
  ],
  "import a day twice, and undo the first": [
    1,
    async (world, { train, trainClass }, pick) => {
      const [from, to] = train.stops.map(({ name }) => name);
      const lineOf = (day) =>
        `${train.name},2025-02-${day},${trainClass.name},${from},${to},${40 + ++world.renames}`;
      const lines = ["train,date,class,origin,destination,passengers", lineOf(26)];
      const { importId: id } = await importing(world, lines, "report.csv");
      await importing(world, pick % 2 ? lines : [...lines, lineOf(19)], "demand.csv");
      const before = await inventory();
      await confirmed(world, (more) => api.undoImport({ id, ...more }));
      expect(await inventory()).toEqual(before);
    },
  ],
  "delete a train and make it again": [
    1,
    async (world, { train }, pick) => {
      if (train.id === 1 || (await trainsNow())[0].routeId === train.routeId) return;
      await deleteTrain(world, train, pick % 2 === 0);
      // Its bookings would reach the new train of its name.
      world.messages = [];
      await addTrain(world, train.name, [{ name: "Second", seats: [10] }]);
    },
  ],
  "delete a train and restore it at once": [
    2,
    async (world, { train }, pick) => {
      const before = await inventory();
      await deleteTrain(world, train, pick % 2 === 0);
      for (const deleted of (await api.listDeleted({})).items)
        if (deleted.className === null && before.trainIds.includes(deleted.trainId))
          await restore(world, deleted);
      expect(await inventory()).toEqual(before);
    },
  ],
  "give a train times, or take them away": [
    1,
    (world, { train }, pick) =>
      edit(world, train, {
        times:
          pick % 3 ? train.stops.map(({ station }, stop) => ({ station, departure: `${10 + stop}:00` })) : [],
      }),
  ],
  "restore what was deleted": [
    2,
    async (world, _, pick) => restore(world, among((await api.listDeleted({})).items, pick)),
  ],
  "delete a station and make it again": [
    1,
    async (world, _, pick) => {
      const station = pick % 2 ? 4 : 3;
      const id = world.stations[station];
      await confirmed(world, (more) => api.deleteStation({ id, ...more }));
      world.formerNames.delete(station);
      world.stations[station] = (await api.createStation({ name: world.names[station] })).id;
    },
  ],
};
