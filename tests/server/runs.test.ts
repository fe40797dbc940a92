import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { planPart } from "@/lib/server/runs/plan-part";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { nextTime } from "@/lib/server/runs/due-times";
import { rows, withTestDatabase } from "../support/database";
import { PAPER_TRAIN } from "../support/lines";
import { addPaperTrain, textOf } from "../support/network";
import { makeRun, work } from "../support/plans";

withTestDatabase();

// 7 January 2030 is a Monday.
const WEEK = { from: "2030-01-07", to: "2030-01-13" };
const WEEKDAYS_ONLY = {
  operatingDays: [1, 2, 3, 4, 5],
  validFrom: null,
  validTo: null,
  exceptions: [{ date: "2030-01-08", runs: false }],
};

const run = (request) => makeRun({ ...WEEK, ...request });

describe("a run", () => {
  test("plans each running day, reports a bad train, and gives the same quotas as a single plan", async () => {
    await addPaperTrain({ calendar: WEEKDAYS_ONLY, fares: ["0.1", null, null, null, null, null] });
    await addPaperTrain({ name: "No seats", classes: [{ name: "", seats: [] }] });
    const { id, status, review } = await run({ rule: "cea" });
    expect(status).toBe("ready");
    expect(review.totals).toMatchObject({
      plans: 4,
      trains: 1,
      passengers: 7000,
      turnedAway: 3000,
      revenue: "180",
      replacing: 0,
    });
    expect(review.faults).toEqual([
      expect.objectContaining({
        trainName: "No seats",
        days: 7,
        message: expect.stringContaining("no seats"),
      }),
    ]);
    const lines = (await textOf(await api.exportPlans({ runId: id, columns: ["date", "quota"] })))
      .trim()
      .split("\n");
    expect([lines.length, lines[6], lines[7]]).toEqual([25, "2030-01-07,334", "2030-01-09,450"]);
  });

  test("uses each class's saved policy, and else the run's rule", async () => {
    await addPaperTrain({ classes: ["A", "B"].map((name) => ({ name, seats: [1000] })) });
    await api.saveDemand({ trainId: 1, class: "B", passengers: PAPER_TRAIN.demand });
    await rows(`INSERT INTO "Policy" ("classId", rule, settings) VALUES (2, 'cel', '{}')`);
    await run({ useSaved: true, rule: "cp", to: WEEK.from });
    expect(await rows(`SELECT "className", rule FROM "Plan" ORDER BY 1`)).toEqual([
      { className: "A", rule: "cp" },
      { className: "B", rule: "cel" },
    ]);
    expect((await run({ useSaved: true })).review.faults).toEqual([
      expect.objectContaining({ className: "A", message: expect.stringContaining("no saved policy") }),
    ]);
  });

  test("shows its changes, is published whole, and does not replace newer plans unseen", async () => {
    const { trainId } = await addPaperTrain();
    await api.publishRun(await run({ rule: "cea" }));
    const second = await run({ rule: "cel" });
    expect(second.review.totals).toMatchObject({ replacing: 7, changed: 7, passengerChange: -350 });
    expect(second.review.changes).toMatchObject([
      { seatsMoved: 25 + 133 + 25 + 217 + 84, passengerChange: -50, dates: 7 },
    ]);

    const single = await api.createPlan({ trainId, rule: "cp", date: WEEK.to });
    await api.publishPlan({ ...single, inForce: (await api.getPlan(single)).inForce });
    await expect(api.publishRun(second)).rejects.toThrow("published for 1 departure");
    expect(await api.publishRun({ id: second.id, overtaken: 1 })).toEqual({ published: 7 });
    expect(
      await rows(`SELECT rule, count(*)::int FROM "Plan" WHERE status = 'published' GROUP BY 1`),
    ).toEqual([{ rule: "cel", count: 7 }]);
    await expect(api.deleteRun(second)).rejects.toThrow("has been published");
  });

  test("that is cancelled while a part is being planned leaves nothing", async () => {
    await addPaperTrain();
    const { id } = await api.startRun({ ...WEEK, rule: "cea" });
    await expect(api.publishRun({ id })).rejects.toThrow("has not finished");
    await runJob(1, {
      plan: (part, job) =>
        planPart(part, {
          ...job,
          finish: (...args) => api.deleteRun({ id }).then(() => job.finish(...args)),
        }),
    });
    expect(
      await rows(`SELECT id FROM "Plan" UNION ALL SELECT id FROM "Run" UNION ALL SELECT id FROM "Job"`),
    ).toEqual([]);
  });

  test.each([
    [{ to: "2031-03-01", rule: "cea" }, "at most 400 days"],
    [{ to: "2030-01-01", rule: "cea" }, "before the first"],
    [{ to: "soon", rule: "cea" }, "Give a date"],
    [{}, "Choose a rule"],
    [{ rule: "cea", search: "ICE" }, "No train matches"],
  ])("%j is refused", async (request, message) => {
    await addPaperTrain();
    await expect(api.startRun({ ...WEEK, ...request })).rejects.toThrow(message);
  });
});

test("a program that polls during many publishes sees each exactly once", async () => {
  const { trainId } = await addPaperTrain();
  const drafts = await Promise.all(
    Array.from({ length: 20 }, (_, day) =>
      api.createPlan({ trainId, rule: "cel", date: `2030-01-${10 + day}` }),
    ),
  );
  let isOver = false;
  const publishing = Promise.all(drafts.map((draft) => api.publishPlan({ ...draft, inForce: null }))).finally(
    () => (isOver = true),
  );
  const seen = [];
  for (let after = 0, isLast = false; !isLast;) {
    const wasOver = isOver;
    const { items, next, hasMore } = await api.listPublications({ after, limit: 3 });
    seen.push(...items);
    [after, isLast] = [next, wasOver && !hasMore];
  }
  await publishing;
  expect(seen.map(({ planId }) => planId).sort()).toEqual(drafts.map(({ id }) => id).sort());
  expect(seen[0].quotas[4]).toMatchObject({ origin: "Nanjing", destination: "Beijing", quota: 550 });
});

describe("a schedule", () => {
  const NIGHTLY = {
    name: "Nightly",
    rule: "cea",
    weekdays: [1, 2, 3, 4, 5, 6, 7],
    time: "02:30",
    timeZone: "Europe/Paris",
    daysAhead: 1,
    days: 2,
  };
  async function fallDue() {
    await rows(`UPDATE "Schedule" SET "nextAt" = now() - interval '3 days'`);
    await Promise.all([runSchedules(), runSchedules()]);
    await work();
    await runSchedules();
  }

  test.each([
    ["2030-01-07T01:29:00Z", [1], "2030-01-07T01:30:00.000Z"],
    ["2030-01-07T01:30:00Z", [1], "2030-01-14T01:30:00.000Z"],
    ["2030-07-01T12:00:00Z", [3, 5], "2030-07-03T00:30:00.000Z"],
  ])("after %s, on weekdays %j, is due at %s", (after, weekdays, due) => {
    expect(nextTime({ ...NIGHTLY, weekdays }, new Date(after)).toISOString()).toBe(due);
  });

  test.each(["Europe/Paris", "America/Santiago", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia"])(
    "in %s is due when Postgres says, through a year's changes of clock",
    async (timeZone) => {
      for (const time of ["00:00", "02:15", "23:30"]) {
        const expected = await rows(
          `SELECT (date '2024-01-02' + day + $1::time) AT TIME ZONE $2 AS at FROM generate_series(0, 365) day`,
          [time, timeZone],
        );
        const schedule = { weekdays: [1, 2, 3, 4, 5, 6, 7], time, timeZone };
        expect(expected.slice(0, -1).map(({ at }) => nextTime(schedule, at).getTime())).toEqual(
          expected.slice(1).map(({ at }) => at.getTime()),
        );
      }
    },
  );

  // Postgres takes IST for Israel's, does not know CTT, and may lack the old name of Kolkata.
  test.each([
    ["IST", "21:00"],
    ["CTT", "18:30"],
    ["Asia/Calcutta", "21:00"],
  ])("that was stored with the zone %s runs, and is next due at %s UTC", async (timeZone, due) => {
    await addPaperTrain();
    await api.createSchedule(NIGHTLY);
    await rows(`UPDATE "Schedule" SET definition = definition || $1`, [{ timeZone }]);
    await fallDue();
    const [{ nextAt, failure }] = (await api.listSchedules({})).items;
    expect([nextAt.slice(11, 16), failure, (await api.listRuns({})).total]).toEqual([due, null, 1]);
  });

  test.each([
    ["IST", "can mean different zones"],
    ["ctt", "can mean different zones"],
    ["BST", "can mean different zones"],
    ["UTC+3", "Give a time zone"],
    ["Mars/Olympus", "Give a time zone"],
  ])("is not saved with the zone %s", async (timeZone, message) => {
    await expect(api.createSchedule({ ...NIGHTLY, timeZone })).rejects.toMatchObject({
      details: { fields: { timeZone: expect.stringContaining(message) } },
    });
  });

  test("starts once however many workers see it, replaces its unreviewed run, and can publish by itself", async () => {
    await addPaperTrain();
    const { id } = await api.createSchedule(NIGHTLY);
    await fallDue();
    await fallDue();
    expect((await api.listRuns({})).items).toEqual([
      expect.objectContaining({ id: 2, status: "ready", by: "Schedule Nightly" }),
    ]);
    await api.updateSchedule({ id, ...NIGHTLY, publish: true });
    await fallDue();
    expect(await rows(`SELECT status, count(*)::int FROM "Plan" GROUP BY 1`)).toEqual([
      { status: "published", count: 2 },
    ]);
  });

  test("that cannot start says why, and stays", async () => {
    await api.createSchedule(NIGHTLY);
    await fallDue();
    expect((await api.listSchedules({})).items[0].failure).toBe("No train matches.");
  });
});

describe("the fleet", () => {
  async function fleet(view = {}) {
    const input = { from: WEEK.from, days: 7, ...view };
    await api.refreshFleet(input);
    await work();
    return api.getFleet(input);
  }

  test("shows loads, days off, and what needs attention", async () => {
    await addPaperTrain({ calendar: WEEKDAYS_ONLY });
    await addPaperTrain({ name: "G2", classes: [{ name: "", seats: [3500] }] });
    await api.publishRun(await run({ rule: "cea", trainIds: [2] }));
    expect((await api.getFleet({ from: WEEK.from })).pending).toBe(2);
    const { items, attention, pending } = await fleet();
    expect(items.map(({ days }) => days.slice(0, 2).map((day) => day && `${day.load} ${day.plan}`))).toEqual([
      ["1.75 none", null],
      ["0.5 published", "0.5 published"],
    ]);
    expect([pending, attention]).toEqual([0, { "turned-away": 1, "no-plan": 1, stale: 0, "no-history": 2 }]);
    expect((await fleet({ attention: "no-plan" })).trainIds).toEqual([1]);
  });

  test.each([
    ["demand", () => api.saveDemand({ trainId: 1, passengers: [1, 1, 1, 1, 1, 1] }), 1],
    ["fares", () => api.saveFares({ trainId: 1, fares: ["1", null, null, null, null, null] }), 1],
    [
      "seats",
      () => api.updateTrain({ id: 1, name: "G1", routeId: 1, classes: [{ name: "", seats: [7] }] }),
      1,
    ],
    [
      "stops",
      () => api.updateRoute({ id: 1, name: "Main", stops: [{ name: "Shanghai" }, { name: "Beijing" }] }),
      1,
    ],
    [
      "only the name",
      () => api.updateTrain({ id: 1, name: "G9", routeId: 1, classes: [{ name: "", seats: [1000] }] }),
      0,
    ],
  ])("after a change of %s, it agrees with the plan's own page on staleness", async (_, change, stale) => {
    await addPaperTrain();
    await api.publishRun(await run({ rule: "cea" }));
    await fleet();
    await change();
    expect([(await fleet()).attention.stale, (await api.getPlan({ id: 1 })).changedInputs.length]).toEqual([
      stale,
      stale,
    ]);
  });
});
