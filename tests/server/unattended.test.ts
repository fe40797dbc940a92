import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { InputError } from "@/lib/errors";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect, isDatabaseAway } from "@/lib/server/db/database";
import { handleRequest } from "@/lib/server/http/handle-request";
import { startWorker } from "@/lib/server/jobs/worker";
import { currentStatus } from "@/lib/server/monitoring/status";
import { noteNewTroubles } from "@/lib/server/monitoring/webhook";
import { actAs } from "@/lib/server/operation/actor";
import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { setClock } from "../support/clock";
import { rows, withTestDatabase } from "../support/database";
import { load, until } from "../support/imports";
import { sendTotals, trainOnSale } from "../support/on-sale";
import { publishedRun, work } from "../support/plans";

const database = withTestDatabase();

const NIGHTLY = {
  name: "Nightly",
  rule: "cp",
  weekdays: [1, 2, 3, 4, 5, 6, 7],
  time: "02:00",
  timeZone: "UTC",
  daysAhead: 1,
  days: 5,
  publish: true,
};
const DATE = "2025-03-04";
const schedules = async () => (await api.listSchedules({})).items;
const published = async () =>
  (await api.listPlans({ status: "published", sort: "date" })).items.map(({ rule }) => rule);
const at = (time) => {
  setClock(`2025-03-${time}Z`);
  return runSchedules();
};

beforeEach(async () => {
  await trainOnSale();
  await api.setTimeZone({ timeZone: "UTC" });
});

describe("a schedule", () => {
  test("publishes the rest where another has published meanwhile, and the newer plans stand", async () => {
    await api.createSchedule(NIGHTLY);
    await at("02T02:00");
    await work();
    await publishedRun({ rule: "cea", from: "2025-03-03", to: DATE });
    await runSchedules();
    expect(await published()).toEqual(["cea", "cea", "cp", "cp", "cp"]);
    expect(await schedules()).toMatchObject([
      {
        unpublished: null,
        last: { runId: 1, outcome: "Published 3 plans. 2 departures kept a newer plan." },
      },
    ]);
  });

  test("publishes the rest where a draft no longer fits, and says so", async () => {
    await api.createSchedule(NIGHTLY);
    await at("02T02:00");
    await work();
    await load([["train,date,seats", `T,${DATE},50`]]);
    await runSchedules();
    expect(await published()).toHaveLength(4);
    expect((await api.getToday({})).notices[0].text).toContain(
      `1 plan no longer fitted, such as that of T, ${DATE}`,
    );
  });

  test("lets a run that outlasts its interval finish", async () => {
    await api.createSchedule({ ...NIGHTLY, hourly: true });
    for (const time of ["01T23:00", "02T02:00", "02T03:00"]) await at(time);
    expect(await schedules()).toMatchObject([
      { nextAt: "2025-03-02T04:00:00.000Z", last: { runId: 1, outcome: "Still planning." } },
    ]);
    expect((await api.getToday({})).notices[0].text).toContain("has been planning for over 3 hours");
    await work();
    await runSchedules();
    expect(await published()).toHaveLength(5);
  });

  test("that meets an error holds up no other, is in trouble, and tries again", async () => {
    for (const name of ["Broken", "Sound"]) await api.createSchedule({ ...NIGHTLY, name });
    await rows(`ALTER TABLE "Run" ADD CONSTRAINT broken CHECK (name <> 'Broken')`);
    await at("02T02:00").finally(() => rows(`ALTER TABLE "Run" DROP CONSTRAINT broken`));
    expect((await schedules()).map(({ failure, last }) => [failure !== null, last.outcome])).toEqual([
      [true, "It did not start."],
      [false, "Still planning."],
    ]);
    await at("02T02:01");
    expect(await schedules()).toMatchObject([{ failure: null }, { failure: null }]);
  });

  test("whose part fails for good records that", async () => {
    await api.createSchedule(NIGHTLY);
    await at("02T02:00");
    await runJob(1, { plan: () => Promise.reject(new InputError("It broke.")) });
    await runSchedules();
    expect((await currentStatus()).failedSchedules).toBe(1);
  });

  test("can be paused, resumed and run at once", async () => {
    const { id } = await api.createSchedule(NIGHTLY);
    await api.pauseSchedule({ id, isPaused: true });
    await at("03T09:00");
    expect([await schedules(), (await api.getToday({})).notices]).toMatchObject([
      [{ isPaused: true, last: null }],
      [],
    ]);
    await api.pauseSchedule({ id, isPaused: false });
    await expect(
      actAs({ person: "p", name: "p", role: "planner" }, () => api.runScheduleNow({ id })),
    ).rejects.toThrow("approver");
    await api.runScheduleNow({ id });
    await expect(api.runScheduleNow({ id })).rejects.toThrow("has not finished");
    await work();
    await runSchedules();
    expect(await schedules()).toMatchObject([
      { nextAt: "2025-03-04T02:00:00.000Z", last: { outcome: "Published 5 plans." } },
    ]);
  });

  test("does not say that it publishes once a second person is needed", async () => {
    await api.createSchedule(NIGHTLY);
    await api.setSecondPerson({ required: true });
    expect(await schedules()).toMatchObject([{ publishes: false }]);
  });
});

describe("the status", () => {
  test("is well with a worker, and tells of each kind of trouble", async () => {
    const stop = await startWorker();
    await until(async () => (await currentStatus()).status === "ok").finally(stop);
    await until(async () => (await currentStatus()).workers === 0);
    await sendTotals(DATE, [90, 60, 0]);
    await api.addBookingEvents({ events: [{}], keepGood: true });
    await api.createSchedule(NIGHTLY);
    await api.startRun({ rule: "cp", from: DATE, to: DATE });
    await rows(`UPDATE "Job" SET "createdAt" = now() - interval '1 hour'`);
    const sentAt = new Date().toISOString();
    setClock("2025-03-02T09:00Z");
    await api.getToday({});
    const status = await currentStatus();
    expect(status).toMatchObject({
      databaseTakesWrites: true,
      lastBookingsAt: sentAt,
      unsafeDepartures: 1,
      failedSchedules: 1,
      rejectedBookings: 1,
    });
    expect(status.problems.slice(0, 2)).toEqual([
      "No worker is running.",
      "A job has waited for 60 minutes.",
    ]);
    expect((await handleRequest(new Request("http://127.0.0.1/api/status"))).status).toBe(503);
  });

  test("takes no backup's lock for a database that cannot be written", () =>
    withClient(database.url, async (backup) => {
      await backup.query(`BEGIN; SELECT FROM "WriteProbe"`);
      for (let turn = 0; turn < 2; turn++) expect((await currentStatus()).databaseTakesWrites).toBe(true);
    }));

  test("tells of a database that only reads, whose connections are dropped once it takes writes again", async () => {
    const name = new URL(database.url).pathname.slice(1);
    const asOwner = (sql) => withClient(process.env.TEST_POSTGRES_URL, (client) => client.query(sql));
    const fillPool = () => Promise.all([1, 2, 3, 4].map(() => rows("SELECT pg_sleep(0.05)")));
    await asOwner(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
    await disconnect();
    connect(database.url);
    try {
      expect(await currentStatus()).toMatchObject({
        databaseTakesWrites: false,
        problems: expect.arrayContaining(["The database takes no writes."]),
      });
      await fillPool();
    } finally {
      await asOwner(`ALTER DATABASE ${name} RESET default_transaction_read_only`);
    }
    expect(isDatabaseAway(await api.createStation({ name: "First" }).catch((error) => error))).toBe(true);
    await Promise.all(["A", "B", "C", "D"].map((station) => api.createStation({ name: station })));
  });
});

test("the webhook hears of each new trouble once, and is called again until it answers", async () => {
  const calls = [];
  const mock = createServer(async (request, response) => {
    calls.push({ login: request.headers.authorization, ...JSON.parse(await text(request)) });
    response.writeHead(calls.length === 1 ? 500 : 204).end();
  }).listen(0, "127.0.0.1");
  await once(mock, "listening");
  const env = jest.replaceProperty(process, "env", {
    ...process.env,
    RAILQUOTA_WEBHOOK_URL: `http://a:b@127.0.0.1:${mock.address().port}/hook`,
  });
  const alerts = async (time, sold) => {
    setClock(`2025-03-01T${time}Z`);
    await sendTotals(DATE, [90, sold, 0]);
    await api.getToday({});
    await noteNewTroubles();
    return (await rows(`SELECT FROM "Job" WHERE kind = 'notify'`)).length;
  };
  try {
    await sendTotals(DATE, [90, 60, 0]);
    const stop = await startWorker();
    await until(async () => calls.length === 2).finally(stop);
    expect(calls[1]).toEqual(calls[0]);
    expect(calls[0]).toMatchObject({
      login: "Basic YTpi",
      count: 1,
      troubles: [{ kind: "oversold", train: "T", date: DATE }],
    });
    expect(calls[0].text).toContain("50 too many");
    expect([await alerts("12:00", 61), await alerts("13:00", 0), await alerts("14:00", 61)]).toEqual([
      1, 1, 2,
    ]);
  } finally {
    env.restore();
    mock.close();
  }
});

test("bookings with a new fault are told, though others still wait to be mended", async () => {
  process.env.RAILQUOTA_WEBHOOK_URL = "http://127.0.0.1:9/never-called";
  try {
    for (const [hour, train] of ["X", "X", "Y"].entries()) {
      setClock(`2025-03-02T0${hour}:00Z`);
      await api.saveBookingTotals({ keepGood: true, departures: [{ train, date: DATE, tickets: [] }] });
      await noteNewTroubles();
    }
  } finally {
    delete process.env.RAILQUOTA_WEBHOOK_URL;
  }
  expect(await rows(`SELECT input ->> 'text' AS text FROM "Job" WHERE kind = 'notify' ORDER BY id`)).toEqual(
    ["X", "Y"].map((train) => ({ text: expect.stringMatching(`no train .${train}`) })),
  );
});
