import { ENDPOINTS } from "@/lib/api/endpoints";
import { ROLES } from "@/lib/schemas/roles";
import { identify } from "@/lib/server/access/identify";
import { handleRequest, OPEN_ADDRESSES } from "@/lib/server/http/handle-request";
import { foreignCause } from "@/lib/server/http/request-origin";
import { SERVED_OPERATIONS } from "@/lib/server/http/served-operations";
import { actAs } from "@/lib/server/operation/actor";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { addPaperTrain } from "../support/network";
import { filesUnder } from "../support/source-files";

withTestDatabase();

/** The least role for each operation. A new one fails the walk until it is listed here. */
const LEAST = {
  nobody: "getSession signIn signOut startSingleSignOn acceptInvitation",
  viewer: `listStations listRoutes getRoute readPastedStops listTrains getTrain getDemandOverTime getDemand getFares getBuckets readCounts downloadTemplate
    listImports getExamples compare tryExtraCoach listSavedRules listPlans getPlan getPlanDifference getSeatChart listPublications getFleet refreshFleet listRuns
    getRun listSchedules exportComparison exportPlans listPresets getJob cancelJob solveProblems changePassword listAudit
    getForecast listEvents listDateLimits getPolicy simulateSales getBacktest getBookings controlDepartures
    getNetwork listNetworkRows listServing getStretch getStationReport refreshNetwork search
    getToday getDeparture getResults getRunTrains listBacktests listCountries getCurrency getClock findTrainToCompare listClassPressures listRejectedBookings listDeleted`,
  planner: `createStation updateStation deleteStation createRoute updateRoute deleteRoute createTrain updateTrain deleteTrain saveDemand saveFares saveBuckets
    saveCurrentQuotas uploadFile startPreview downloadProblems startImport undoImport loadExamples saveRule deleteSavedRule createPlan updatePlan
    deletePlan startRun deleteRun createSchedule updateSchedule deleteSchedule savePreset deletePreset createAdjustment deleteAdjustment
    saveBorrowing createEvent updateEvent deleteEvent saveDateLimits savePolicy deletePolicy saveBookingCurve startBacktest applyRecommendations
    saveBookingTotals addBookingEvents deleteBacktest addHolidays setCurrency setAside discardRejectedBookings pauseSchedule runScheduleNow mergeStation restoreDeleted`,
  approver: "publishPlan publishRun withdrawPlan rollBackRun",
  admin:
    "listUsers createUser changeRole resetPassword deleteUser listKeys createKey revokeKey setSecondPerson getStorage setRetention prune setTimeZone",
};
const LEVELS = ["nobody", ...ROLES];
const leastOf = (name) => LEVELS.findIndex((level) => LEAST[level].split(/\s+/).includes(name));
const person = (role, name = role) => ({ person: name, name, role });
const request = (method, path, headers) =>
  handleRequest(new Request(`http://127.0.0.1/api/v1${path}`, { method, headers }));
const addAdmin = () => api.createUser({ email: "admin@example.org", role: "admin" });

test("every address is an operation with a listed role, or is known to be open", () => {
  expect(
    Object.values(LEAST)
      .flatMap((names) => names.split(/\s+/))
      .sort(),
  ).toEqual(Object.keys(ENDPOINTS).sort());
  // An operation that nobody exported would have no address, and so would escape the walks below.
  const defined = filesUnder("lib/server").flatMap(({ text }) =>
    [...text.matchAll(/(\w+) = (?:query|command|operation|edit)\(\{/g)].map(([, name]) => name),
  );
  expect(defined.sort()).toEqual(Object.keys(ENDPOINTS).sort());
  expect(Object.keys(OPEN_ADDRESSES)).toEqual([
    "/api/health",
    "/api/status",
    "/api/v1/openapi.json",
    "/api/auth/callback/oidc",
  ]);
  const backDoors = filesUnder("app", "components").filter(
    ({ path, text }) =>
      /route\.tsx?$/.test(path) ||
      /["']use server["']|^import (?!type)[^;]*"@\/lib\/(server|runtime)/m.test(text),
  );
  expect(backDoors.map(({ path }) => path)).toEqual([]);
});

test.each(LEVELS)("as %s, each operation is allowed or refused by its role", async (level) => {
  const wrong = [];
  for (const { name, operation } of SERVED_OPERATIONS) {
    // With no input at all, one that is allowed gets only as far as checking it.
    const error = await actAs(level === "nobody" ? null : person(level), () => operation(undefined)).catch(
      (reason) => reason,
    );
    const expected =
      LEVELS.indexOf(level) >= leastOf(name)
        ? "InputError"
        : level === "nobody"
          ? "SignInError"
          : "ForbiddenError";
    if (error.constructor.name !== expected) wrong.push(name);
  }
  expect(wrong).toEqual([]);
});

test.each(LEVELS.slice(0, -1))(
  "over HTTP as %s, each address is allowed or refused by its role",
  async (level) => {
    await addAdmin();
    const headers =
      level === "nobody"
        ? {}
        : { authorization: `Bearer ${(await api.createKey({ name: level, role: level })).key}` };
    const wrong = [];
    for (const { name, method, path } of SERVED_OPERATIONS) {
      const { status } = await request(method, `${path.replace(/\{\w+\}/g, "1")}?unknown=1`, headers);
      if (status !== (LEVELS.indexOf(level) >= leastOf(name) ? 400 : level === "nobody" ? 401 : 403))
        wrong.push(`${name} ${status}`);
    }
    expect(wrong).toEqual([]);
  },
);

test.each([
  ["alone on loopback", {}, {}, 200],
  ["on another address", { HOST: "0.0.0.0" }, {}, 401],
  ["behind a public URL", { RAILQUOTA_PUBLIC_URL: "https://quotas.example.org" }, {}, 401],
  ["through a proxy", {}, { "x-forwarded-for": "192.0.2.1" }, 401],
  ["with a wrong key", {}, { authorization: "Bearer rq_wrong" }, 401],
])("%s, a request with no session gets its answer", async (_, settings, headers, status) => {
  const env = jest.replaceProperty(process, "env", { ...process.env, ...settings });
  expect((await request("GET", "/trains", headers).finally(() => env.restore())).status).toBe(status);
});

test.each([
  ["GET", true, { host: "localhost:3000", "sec-fetch-site": "same-origin" }, true],
  ["POST", true, { host: "127.0.0.1:3000", origin: "http://127.0.0.1:3000" }, true],
  ["GET", false, { host: "[::1]:3000", "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, true],
  ["GET", false, { host: "rebound.example:3000" }, false],
  ["GET", true, { host: "127.0.0.1.example" }, false],
  ["GET", true, { host: "localhost@other.example" }, false],
  ["GET", true, {}, false],
  ["POST", true, { host: "localhost:3000", origin: "http://localhost:4000" }, false],
  ["POST", false, { host: "localhost:3000", origin: "null" }, false],
  [
    "GET",
    true,
    { host: "localhost:3000", "sec-fetch-site": "same-site", "sec-fetch-dest": "document" },
    false,
  ],
  [
    "GET",
    false,
    { host: "localhost:3000", "sec-fetch-site": "cross-site", "sec-fetch-dest": "iframe" },
    false,
  ],
])("%s (API: %s) with %j is let in: %s", (method, isApi, headers, isLetIn) => {
  expect(foreignCause(method, isApi, headers) === undefined).toBe(isLetIn);
});

test("a key is stored only as a hash, and stops working when revoked", async () => {
  await addAdmin();
  const { id, key } = await api.createKey({ name: "Reservations", role: "viewer" });
  expect(JSON.stringify(await rows(`SELECT * FROM "ApiKey"`))).not.toContain(key.slice(8));
  const status = async () =>
    (await request("GET", "/publications", { authorization: `Bearer ${key}` })).status;
  expect(await status()).toBe(200);
  await api.revokeKey({ id });
  expect(await status()).toBe(401);
});

test("there is always an admin", async () => {
  await expect(api.createUser({ email: "planner@example.org", role: "planner" })).rejects.toThrow(
    "must be an admin",
  );
  const { id } = await addAdmin();
  await expect(api.changeRole({ id, role: "viewer" })).rejects.toThrow("only admin");
  await expect(api.deleteUser({ id })).rejects.toThrow("only admin");
});

test("with a second person required, a draft's author cannot publish it, and the log tells who did what", async () => {
  const { trainId } = await addPaperTrain();
  await api.setSecondPerson({ required: true });
  const [first, second] = [person("approver", "first"), person("approver", "second")];
  const draft = await actAs(first, () => api.createPlan({ trainId, rule: "cea" }));
  await expect(actAs(first, () => api.publishPlan({ ...draft, inForce: null }))).rejects.toThrow(
    "second person",
  );
  const waits = (who) => actAs(who, async () => (await api.getPlan({ id: draft.id })).needsApprover);
  expect([await waits(first), await waits(second), await waits(person("planner"))]).toEqual([
    true,
    false,
    true,
  ]);
  await actAs(second, () => api.publishPlan({ ...draft, inForce: null }));
  await api.deleteTrain({ id: trainId, dryRun: true });
  await actAs(first, () => api.deleteTrain({ id: trainId }));
  expect(
    (await api.listAudit({})).items.map(({ by, action, subject }) => `${by} ${action} ${subject}`).reverse(),
  ).toEqual([
    "Command line added route Main",
    "Command line added train G1",
    "Command line imported demand: Typed for G1 (import 1)",
    "Command line turned on the second person for publishing",
    "first saved plan 1: Equal seats, G1",
    "second published plan 1: Equal seats, G1",
    "first deleted train G1",
  ]);
  await expect(rows(`DELETE FROM "AuditEntry"`)).rejects.toThrow("never changes");
});

describe("with a second person required, an API key", () => {
  const withKey = async (key, work) =>
    actAs(await identify(new Headers({ authorization: `Bearer ${key}` })), work);
  const publish = (draft) => () => api.publishPlan({ ...draft, inForce: null });
  let save;
  beforeEach(async () => {
    const { trainId } = await addPaperTrain();
    save = () => api.createPlan({ trainId, rule: "cea" });
    await api.setSecondPerson({ required: true });
  });

  test("from before there were accounts is the first admin's, as are the drafts and schedules of that time", async () => {
    const { key } = await api.createKey({ name: "Early", role: "approver" });
    const early = await save();
    await api.createSchedule({
      name: "S",
      rule: "cp",
      weekdays: [1],
      time: "02:00",
      timeZone: "UTC",
      daysAhead: 1,
      days: 1,
    });
    const owner = person("admin", (await addAdmin()).id);
    const other = person("approver", (await api.createUser({ email: "b@example.org", role: "approver" })).id);
    await expect(withKey(key, publish(await actAs(owner, save)))).rejects.toThrow("someone other");
    await expect(actAs(owner, publish(await withKey(key, save)))).rejects.toThrow("someone other");
    await expect(actAs(owner, publish(early))).rejects.toThrow("someone other");
    expect(await rows(`SELECT actor ->> 'person' AS person FROM "Schedule"`)).toEqual([
      { person: owner.person },
    ]);
    await withKey(key, publish(await actAs(other, save)));
  });

  test("whose maker has been removed and added again cannot publish", async () => {
    await addAdmin();
    const add = async () =>
      person("admin", (await api.createUser({ email: "b@example.org", role: "admin" })).id);
    const before = await add();
    const { key } = await actAs(before, () => api.createKey({ name: "Kept", role: "approver" }));
    await api.deleteUser({ id: before.person });
    await expect(withKey(key, publish(await actAs(await add(), save)))).rejects.toThrow("has no account");
  });
});
