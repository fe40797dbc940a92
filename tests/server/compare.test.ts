import * as api from "@/lib/server/operations";
import { withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { addPaperTrain, stopsNamed } from "../support/network";

withTestDatabase();

// 6 January 2025 is a Monday.
const DAYS = {
  "2025-01-06": [10, 0, 0, 0, 0, 1],
  "2025-01-07": [20, 0, 0, 0, 0, 1],
  "2025-01-13": [60, 0, 0, 0, 0, 1],
};

test.each([
  [{}, 30, 3],
  [{ from: "2025-01-07" }, 40, 2],
  [{ to: "2025-01-07" }, 15, 2],
  [{ weekdays: [1] }, 35, 2],
  [{ date: "2025-01-07" }, 20, 1],
  [{ date: "2025-01-07", demand: "mean" }, 30, 3],
])("demand for %j is %d, from %d days", async (choice, demand, days) => {
  const compared = await api.compare({ ...(await addPaperTrain({ days: DAYS })), ...choice });
  expect([compared.demand[0], compared.source.days]).toEqual([demand, days]);
});

test("seats by date replace the train's own on that date, and a what-if replaces both", async () => {
  const { trainId } = await addPaperTrain({ days: DAYS });
  await load([["train,date,seats", "G1,2025-01-07,0"]]);
  const seats = async (choice) => (await api.compare({ trainId, ...choice })).seats[0];
  expect([
    await seats({}),
    await seats({ date: "2025-01-07" }),
    await seats({ date: "2025-01-07", seats: 7 }),
  ]).toEqual([1000, 0, 7]);
  expect((await api.compare({ trainId, date: "2025-01-07" })).notes).toEqual([
    expect.stringContaining("no seats on 2025-01-07"),
  ]);
});

test("history follows station pairs to a new stop list, and a new pair is not averaged with days that lacked it", async () => {
  const { trainId, routeId } = await addPaperTrain({ days: DAYS });
  await api.updateRoute({ id: routeId, name: "Main", stops: stopsNamed("Shanghai Wuxi Nanjing") });
  await api.saveDemand({ trainId, date: "2025-01-14", passengers: [8, 10, 0] });
  expect((await api.compare({ trainId })).demand).toEqual([8, 25, 0]);
});

test("what is missing is named", async () => {
  const { trainId } = await addPaperTrain({ days: DAYS, classes: [{ name: "First", seats: [] }] });
  await expect(api.compare({ trainId })).rejects.toThrow("Train G1 has no seats yet");
  await expect(api.compare({ trainId, weekdays: [7] })).rejects.toThrow("no demand on the chosen days");
  await expect(api.compare({ trainId, class: "Second" })).rejects.toThrow(
    'has no class "Second", only "First"',
  );
});

test.each([
  ["no class column", "origin,destination,quota\nShanghai,Jinan,7"],
  ["both classes", "class,origin,destination,quota\nFirst,Shanghai,Jinan,3\nSecond,Shanghai,Jinan,7"],
])("quotas for one class are read from a file with %s", async (_, text) => {
  const { trainId } = await addPaperTrain({
    classes: ["First", "Second"].map((name) => ({ name, seats: [9] })),
  });
  const { counts } = await api.readCounts(
    { trainId, class: "Second", what: "quotas", name: "q.csv" },
    { body: [Buffer.from(text)] },
  );
  expect(counts).toEqual([0, 7, 0, 0, 0, 0]);
});

test("a saved rule is replaced only on request", async () => {
  const rule = (speed) => ({ groups: [{ name: "All", tickets: {}, speeds: [speed] }] });
  await api.saveRule({ name: "Mine", rule: rule(1) });
  await expect(api.saveRule({ name: "Mine", rule: rule(2) })).rejects.toThrow("already a rule");
  await api.saveRule({ name: "Mine", rule: rule(3), replace: true });
  expect((await api.listSavedRules({})).items).toEqual([
    { name: "Mine", rule: { name: "Mine", ...rule(3) } },
  ]);
});
