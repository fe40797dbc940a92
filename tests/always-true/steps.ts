// Everything that can happen. A step gets the world, a departure, and two small numbers to choose by. A refusal is no failure.
import { runsOn } from "@/lib/rail/network/calendar";
import { checkBackup, restoreBackup } from "@/lib/runtime/backup/restore-backup";
import { writeBackup } from "@/lib/runtime/backup/write-backup";
import { withClient } from "@/lib/runtime/open-database";
import { retryRejected } from "@/lib/server/bookings/accept-bookings";
import * as api from "@/lib/server/operations";
import { fileOf } from "../support/files";
import { work } from "../support/plans";
import { EDIT_STEPS } from "./edit-steps";
import { causesOnToday, expectCeilingsToLapse } from "./statements";
import { among, DATES, pass, report, sweep } from "./world";

const HOUR_MS = 3_600_000;
const POLICIES = [
  { rule: "cp", settings: {} },
  { rule: "max-load", settings: { ceilings: true } },
  { rule: "cea", settings: { releaseDays: 1, poolShare: 0.1 } },
  { rule: "max-passengers", settings: { ceilings: true, overbooking: 0.1 } },
  { rule: "cel", settings: { rigid: true } },
  { rule: "revenue", settings: { ceilings: true, blocked: [{ seats: 2 }] } },
];
const HOLIDAY = [
  "BEGIN:VCALENDAR",
  "BEGIN:VEVENT",
  "UID:1",
  "SUMMARY:Carnival",
  "DTSTART;VALUE=DATE:20250305",
  "END:VEVENT",
  "END:VCALENDAR",
].join("\r\n");
const plansOf = async (status) => (await api.listPlans({ status })).items;

function limitsOf({ stations: [a, b, c, d] }, pick) {
  return among(
    [
      { blocked: [{ seats: 6 }] },
      { ticketLimits: [{ origin: a, destination: b, closed: true }] },
      { ticketLimits: [{ origin: b, destination: c, min: 9 }] },
      { ticketLimits: [{ origin: a, destination: c, max: 3 }], blocked: [{ from: b, to: d, seats: 4 }] },
      { caps: [{ tickets: { origins: [a] }, max: 8 }] },
      {},
    ],
    pick,
  );
}

async function publish(id) {
  const { version, inForce } = await api.getPlan({ id });
  await api.publishPlan({ id, version, inForce });
}

async function publishRun(id, unreviewed) {
  const { review } = await api.getRun({ id });
  const { published } = await api.publishRun({ id, overtaken: review.overtaken, unreviewed });
  if (!unreviewed) expect(published).toBe(review.publishing.plans);
}

async function makeRun(world, { date }, pick, more) {
  world.plannedOn = world.today;
  const [from, to] = pick % 3 === 0 ? [date, date] : DATES;
  const { id } = await api.startRun({
    from,
    to,
    ...among(POLICIES, pick),
    useSaved: pick % 2 === 0,
    ...more,
  });
  await work();
  return id;
}

/** A report of bookings is never refused, whatever has happened to the train. */
const mustReport = (...args) =>
  report(...args).catch((error) => Promise.reject(new Error(`Bookings were refused: ${error.message}`)));
const SCHEDULE = {
  name: "Nightly",
  weekdays: [1, 2, 3, 4, 5, 6, 7],
  time: "02:00",
  daysAhead: 0,
  days: 9,
  publish: true,
};

/** Each has its weight in the draw. */
export const STEPS = {
  sell: [
    7,
    async (world, at, pick, size) => {
      const { train, trainClass, date, sale } = at;
      const item = world.system.itemFor(trainClass.id, date);
      if (!item || date < world.today || !runsOn(train.calendar, date)) return;
      const rows = Array.from(
        { length: 4 + 6 * size },
        (_, request) => (pick + request * (1 + (pick % 5))) % item.quotas.length,
      );
      await mustReport(
        world,
        train,
        trainClass.name,
        date,
        world.system.sell(item, sale, world.today, rows),
        1,
        pick % 2,
      );
    },
  ],
  "sell to a group, past the controls": [
    4,
    async (world, { train, trainClass, date, sale }, pick, size) => {
      if (date < world.today) return;
      const [from, to] = among(
        [
          [0, -1],
          [0, 1],
          [1, -1],
          [-2, -1],
        ],
        pick,
      ).map((stop) => train.stops.at(stop).station);
      const issued = world.system.issue({ ...sale, origin: from, destination: to }, 1 + 3 * size);
      await mustReport(world, train, trainClass.name, date, issued, 1, pick % 2);
    },
  ],
  refund: [
    4,
    async (world, { train, date }, pick, size) => {
      const { className } = among(world.system.ticketsOf(train.id, date), pick);
      if (className === undefined || date < world.today) return;
      const refunded = world.system.ticketsOf(train.id, date, className).slice(-1 - 4 * size);
      world.system.refund(refunded);
      await mustReport(world, train, className, date, refunded, -1, pick % 2);
    },
  ],
  "send old bookings again": [
    3,
    async (world, _, pick, size) => {
      for (const send of world.messages.filter((__, place) => (place + pick) % (1 + size) === 0).toReversed())
        await send();
      await retryRejected();
    },
  ],
  "send a booking that cannot be read, or give such up": [
    1,
    async (_, { train, trainClass, date }, pick) => {
      const { items } = await api.listRejectedBookings({});
      const event = {
        reference: "lost",
        train: train.name,
        class: trainClass.name,
        date,
        origin: "Nowhere",
        destination: "Ely",
        passengers: 1,
        bookedOn: date,
      };
      await (items.length > 0 && pick % 2
        ? api.discardRejectedBookings({ id: items[0].id })
        : api.addBookingEvents({ events: [event], keepGood: true }));
    },
  ],
  "pause, resume or run a schedule": [
    2,
    async (world, _, pick) => {
      const [schedule] = (await api.listSchedules({})).items;
      if (!schedule) return;
      if (pick % 2) return api.pauseSchedule({ id: schedule.id, isPaused: !schedule.isPaused });
      await api.runScheduleNow({ id: schedule.id });
      world.plannedOn = world.today;
      await sweep();
    },
  ],
  "let time pass": [
    6,
    async (world, _, pick) => {
      pass(world, among([3, 15, 24, 24, 48, 72], pick) * HOUR_MS);
      // RailQuota has been down meanwhile.
      await expectCeilingsToLapse(world);
      if ((await api.listSchedules({})).items.length > 0) world.plannedOn = world.today;
      await sweep();
    },
  ],
  "move the time zone": [
    1,
    async (world, _, pick) => {
      world.zone = among(
        ["Asia/Shanghai", "America/Los_Angeles", "Europe/Paris", "Pacific/Kiritimati"],
        pick,
      );
      const before = world.today;
      const { today } = await api.setTimeZone({ timeZone: world.zone });
      if (world.system.after === 0 && world.heard.size === 0) world.today = today;
      pass(world, 0);
      if (world.today > before) world.plannedOn = world.today;
      await sweep();
    },
  ],

  "publish a plan": [
    7,
    async (world, { address, date }, pick, size) => {
      world.plannedOn = world.today;
      const { rule, settings } = among(POLICIES, pick);
      await publish(
        (
          await api.createPlan({
            ...address,
            date,
            rule,
            settings: { ...settings, ...(size === 0 && limitsOf(world, pick)) },
          })
        ).id,
      );
    },
  ],
  "publish a plan for any day": [
    2,
    async (_, { address }, pick) =>
      publish((await api.createPlan({ ...address, ...among(POLICIES, pick) })).id),
  ],
  "save a draft": [
    1,
    (_, { address, date }, pick) => api.createPlan({ ...address, date, ...among(POLICIES, pick) }),
  ],
  "edit or delete a draft": [
    1,
    async (_, { address, date }, pick, size) => {
      const { id, version = 1 } = among(await plansOf("draft"), pick);
      await (size % 2
        ? api.deletePlan({ id })
        : api.updatePlan({ id, version, ...address, date, ...among(POLICIES, size) }));
    },
  ],
  "publish an earlier plan or draft": [
    4,
    async (_, __, pick, size) =>
      publish(among(await plansOf(among(["superseded", "superseded", "withdrawn", "draft"], size)), pick).id),
  ],
  withdraw: [2, async (_, __, pick) => api.withdrawPlan({ id: among(await plansOf("published"), pick).id })],
  "do what Today offers": [
    2,
    async (world, { address, date }) => {
      const before = await api.getDeparture({ ...address, date });
      if (!before.isWorthActing || before.draftId) return;
      world.plannedOn = world.today;
      await publish(
        (
          await api.createPlan({
            ...address,
            date,
            rule: before.policy.rule,
            settings: before.policy.settings,
          })
        ).id,
      );
      const { likelyPassengers } = await api.getDeparture({ ...address, date });
      expect(
        Math.abs(likelyPassengers - before.likelyPassengers - before.passengersToGain),
      ).toBeLessThanOrEqual(0.5);
    },
  ],
  "publish a run": [
    6,
    async (world, at, pick, size) =>
      publishRun(await makeRun(world, at, pick, size === 0 && { reviewAbove: 3 }), size === 0),
  ],
  "make a run": [
    1,
    async (world, at, pick) => {
      const { review } = await api.getRun({ id: await makeRun(world, at, pick) });
      for (const { trainId, className, date } of review.faults.filter((fault) => fault.date >= world.today))
        expect(await causesOnToday(trainId, className, date)).toContain("unplanned");
    },
  ],
  "publish or discard an earlier run": [
    1,
    async (_, __, pick, size) => {
      const { id } = among((await api.listRuns({})).items, pick);
      await (size % 2 ? api.deleteRun({ id }) : publishRun(id, false));
    },
  ],
  "roll back a run": [
    4,
    async (_, __, pick) => {
      const { id } = among(
        (await api.listRuns({})).items.filter(({ status }) => status === "published"),
        Math.floor(pick / 4),
      );
      const promised = await api.rollBackRun({ id, dryRun: true });
      expect(await api.rollBackRun({ id })).toEqual(promised);
    },
  ],
  "add, change or delete a schedule": [
    2,
    async (_, __, pick, size) => {
      const [old] = (await api.listSchedules({})).items;
      const schedule = {
        ...SCHEDULE,
        ...among(POLICIES, pick),
        ...(size === 0 && { timeZone: "America/Los_Angeles" }),
        ...(size === 1 && { search: "no such train" }),
      };
      await (!old
        ? api.createSchedule(schedule)
        : size % 2
          ? api.updateSchedule({ ...schedule, id: old.id })
          : api.deleteSchedule({ id: old.id }));
    },
  ],
  "set a date's limits": [
    4,
    (world, { address, date }, pick) =>
      api.saveDateLimits({ ...address, date, settings: limitsOf(world, pick) }),
  ],
  "save or delete a policy": [
    1,
    (_, { address }, pick, size) =>
      size === 0 ? api.deletePolicy(address) : api.savePolicy({ ...address, ...among(POLICIES, pick) }),
  ],
  "set aside": [
    1,
    (_, { address, date }, pick) => api.setAside({ departure: { ...address, date }, isSetAside: pick > 1 }),
  ],

  ...EDIT_STEPS,
  "change the forecast": [
    2,
    async (_, { address, train, date }, pick, size) => {
      const { tickets } = await api.getDemand(address);
      const period = { first: date, last: date };
      const changes = [
        async () =>
          api.updateEvent({
            ...(await api.createEvent({ name: "Fair", ...period })),
            name: "Fair",
            ...period,
            percent: 50,
          }),
        async () => api.deleteEvent({ id: among((await api.listEvents({})).items, size).id }),
        () => api.createAdjustment({ ...address, ...period, kind: "percent", amount: 80, note: "Concert" }),
        () => api.deleteAdjustment({ id: 1 + (size % 2) }),
        () =>
          api.saveBookingCurve({
            ...address,
            points:
              size % 2
                ? null
                : [
                    { daysBefore: 9, share: 0.1 },
                    { daysBefore: 1, share: 0.6 },
                  ],
          }),
        () => api.saveBorrowing({ trainId: train.id, similarTrainId: 3 - train.id, percent: 100, stops: [] }),
        () => api.addHolidays({ ics: HOLIDAY }),
        () => api.saveCurrentQuotas({ ...address, quotas: tickets.map(() => 9) }),
      ];
      await among(changes, pick)();
    },
  ],
  prune: [1, () => api.prune({ keepDays: 0 })],
  "back up and restore": [
    1,
    async (world) => {
      const { path } = fileOf("");
      await withClient(world.url, async (client) => {
        await writeBackup(client, path);
        await restoreBackup(client, path, await checkBackup(path));
      });
      world.system.forgetFeed();
    },
  ],
};

/** The operations that are not GET requests and that no step calls, each with why the statements do not depend on it. */
export const HARMLESS = {
  "It stores nothing":
    "compare tryExtraCoach simulateSales controlDepartures readCounts readPastedStops solveProblems",
  "It is about who may act": `signIn signOut startSingleSignOn acceptInvitation changePassword createUser changeRole resetPassword deleteUser createKey
    revokeKey setSecondPerson`,
  "No departure rests on what it stores":
    "saveRule deleteSavedRule savePreset deletePreset setCurrency uploadFile startPreview startBacktest deleteBacktest",
  "It only starts or stops work that the steps do directly":
    "startImport refreshFleet refreshNetwork cancelJob setRetention",
  "It does for many what a step does for one": "applyRecommendations loadExamples",
};
