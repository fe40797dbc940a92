import { identify } from "@/lib/server/access/identify";
import { store } from "@/lib/server/db/database";
import { actAs } from "@/lib/server/operation/actor";
import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { planPart } from "@/lib/server/runs/plan-part";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { addDays } from "@/lib/service-date";
import { rows, withTestDatabase } from "../support/database";
import { addSmallTrain, publishNew, work } from "../support/plans";

withTestDatabase();

const email = "maker@example.org";
const NIGHTLY = {
  name: "Nightly",
  rule: "cp",
  weekdays: [1],
  time: "02:00",
  timeZone: "UTC",
  daysAhead: 1,
  days: 1,
  publish: true,
};

let maker, key, trainId;
beforeEach(async () => {
  const { id: userId } = await api.createUser({ email: "admin@example.org", role: "admin" });
  // The admin has signed in before.
  await store().db.account.create({
    data: { id: userId, accountId: userId, providerId: "credential", userId },
  });
  maker = { person: (await api.createUser({ email, role: "admin" })).id, name: email, role: "admin" };
  key = await actAs(maker, () => api.createKey({ name: "Script", role: "approver" }));
  ({ trainId } = await addSmallTrain());
});

const keyActor = () => identify(new Headers({ authorization: `Bearer ${key.key}` }));
const withKey = async (action) => actAs(await keyActor(), action);
const giveRole = (role, dryRun) => api.changeRole({ id: maker.person, role, dryRun });
const removeMaker = () => api.deleteUser({ id: maker.person });
const listed = async () => (await api.listKeys({})).items[0];

async function startRun() {
  const from = addDays((await api.getClock({})).today, 2);
  return api.startRun({ rule: "cp", from, to: from });
}

test.each([
  ["admin", "approver"],
  ["approver", "approver"],
  ["planner", "planner"],
  ["viewer", "viewer"],
])(
  "an approver's key whose maker is %s acts as %s, also once they are removed",
  async (role, currentRole) => {
    await giveRole(role);
    expect((await keyActor()).role).toBe(currentRole);
    expect(await listed()).toMatchObject({
      role: "approver",
      currentRole,
      madeBy: email,
      isMakerRemoved: false,
    });
    await removeMaker();
    await api.createUser({ email, role: "admin" });
    expect((await keyActor()).role).toBe(currentRole);
    expect(await listed()).toMatchObject({
      role: "approver",
      currentRole,
      madeBy: email,
      isMakerRemoved: true,
    });
  },
);

test("a key publishes only while its maker may", async () => {
  await giveRole("planner");
  await expect(withKey(() => publishNew({ trainId }))).rejects.toThrow("needs the role approver");
  await giveRole("approver");
  expect((await api.getPlan({ id: await withKey(() => publishNew({ trainId })) })).status).toBe("published");
});

test("a change of role says what it does to keys and schedules, and a dry run only says so", async () => {
  await actAs(maker, () => api.createKey({ name: "Reader", role: "viewer" }));
  await withKey(() => api.createSchedule(NIGHTLY));
  const effects = [
    expect.stringMatching(/key .Script. will act as planner instead of approver/),
    expect.stringMatching(/schedule .Nightly. will stop/),
  ];
  expect((await giveRole("approver", true)).effects).toEqual([]);
  expect((await giveRole("planner", true)).effects).toEqual(effects);
  expect((await keyActor()).role).toBe("approver");
  expect((await giveRole("planner")).effects).toEqual(effects);
  expect((await api.listSchedules({})).items[0].stopped).toContain("no longer has the role approver");
  expect((await giveRole("admin", true)).effects).toEqual([
    expect.stringContaining("will act as approver instead of planner"),
    expect.stringContaining("will be allowed to run again"),
  ]);
  expect((await removeMaker()).effects).toContain(
    "2 API keys that they made will work until revoked, with at most the role planner.",
  );
});

test("a scheduled run is not published if the key's maker is demoted before it ends", async () => {
  const { id } = await withKey(() => api.createSchedule(NIGHTLY));
  await api.runScheduleNow({ id });
  await work();
  await giveRole("planner");
  await runSchedules();
  expect(await rows(`SELECT status FROM "Plan"`)).toEqual([{ status: "draft" }]);
});

describe("a job", () => {
  const asMaker = (action) => actAs(maker, action);
  const outcome = async () => [(await api.getJob({ id: 1 })).failure, (await api.listPlans({})).total];
  const demote = () => giveRole("viewer");

  test.each([
    [
      "a key whose maker is demoted",
      withKey,
      demote,
      "the API key that started it no longer has the role planner",
    ],
    [
      "a key whose maker is demoted and removed",
      withKey,
      () => demote().then(removeMaker),
      "the API key that started it no longer has the role planner",
    ],
    [
      "a key that is revoked",
      withKey,
      () => api.revokeKey({ id: key.id }),
      "the API key that started it has been revoked",
    ],
    ["a person who is demoted", asMaker, demote, "the person who started it no longer has the role planner"],
    ["a person who is removed", asMaker, removeMaker, "the person who started it has been removed"],
  ])("of %s while it waits does not start", async (_, as, change, reason) => {
    await as(startRun);
    await change();
    const plan = jest.fn(planPart);
    await runJob(1, { plan });
    expect(plan).not.toHaveBeenCalled();
    expect(await outcome()).toEqual([`Stopped: ${reason}.`, 0]);
  });

  test("stores nothing if its key's maker is demoted while it runs", async () => {
    await withKey(startRun);
    await runJob(1, { plan: (input, job) => asMaker(demote).then(() => planPart(input, job)) });
    expect(await outcome()).toEqual([expect.stringContaining("no longer has the role planner"), 0]);
  });

  test("of a key whose maker was removed as an admin is done", async () => {
    await withKey(startRun);
    await removeMaker();
    await work();
    expect(await outcome()).toEqual([null, 1]);
  });
});

test("an admin who gives up the role is told so, and whether another can sign in", async () => {
  const admin = (await api.listUsers({})).items.find((user) => user.email !== email);
  const actor = { person: admin.id, name: admin.email, role: "admin" };
  const { effects } = await actAs(actor, () =>
    api.changeRole({ id: admin.id, role: "viewer", dryRun: true }),
  );
  expect(effects).toEqual([
    expect.stringMatching(/^This is your own role/),
    expect.stringMatching(/^No other admin/),
  ]);
});
