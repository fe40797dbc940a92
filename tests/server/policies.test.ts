import { runBacktest } from "@/lib/server/backtests/backtest-job";
import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { withTestDatabase } from "../support/database";
import { load, STOPS } from "../support/imports";
import { addPaperTrain, textOf } from "../support/network";

withTestDatabase();

async function loadBookings() {
  await load(["stops.csv", "bookings.csv"].map((name) => ({ name, path: `examples/${name}` })));
  return (await api.listTrains({})).items[0].id;
}

async function finished(input, handler = runBacktest) {
  const { jobId: id } = await api.startBacktest({ runs: 2, ...input });
  await runJob(id, { backtest: handler });
  return id;
}

test("a policy is saved without one departure's sales, and one that cannot run is refused", async () => {
  const { trainId } = await addPaperTrain();
  const limit = { origin: "Nanjing", destination: "Jinan", min: 5 };
  await api.savePolicy({
    trainId,
    rule: "cel",
    settings: { releaseDays: 2, demandScale: 2, ticketLimits: [{ ...limit, sold: 9 }] },
  });
  expect((await api.getPolicy({ trainId })).policy).toEqual({
    name: "Equal shortfall",
    rule: "cel",
    settings: { releaseDays: 2, ticketLimits: [limit] },
  });
  await expect(api.savePolicy({ trainId, rule: "revenue" })).rejects.toThrow("no fares");
  await api.deletePolicy({ trainId });
  expect((await api.getPolicy({ trainId })).policy).toBeNull();
});

test("a plan keeps its policy, exports its release, and is simulated with its pool", async () => {
  const { trainId } = await addPaperTrain();
  const scenario = {
    trainId,
    date: "2025-03-10",
    settings: { releaseDays: 3, poolOnly: { maxSegments: 1 } },
  };
  const { id } = await api.createPlan({ ...scenario, rule: "cel" });
  const plan = await api.getPlan({ id });
  expect(plan).toMatchObject({
    reproduces: true,
    quotas: [0, 175, 200, 0, 550, 0],
    // Short trips take the pool beside the long ones, which are not held to their quotas.
    scorecard: { passengers: 1640 },
    comparison: { outcomes: [{ scorecard: { passengers: 1700 } }] },
  });
  expect(plan.sales.plans[0].passengers).toBeGreaterThan(1500);
  expect((await api.simulateSales({ ...scenario, rules: ["cel"] })).sales).toEqual(plan.sales);
  expect(await textOf(await api.exportPlans({ ids: [id], file: "pool" }))).toContain(
    "1000,375,625,cel,3,2025-03-07",
  );
  expect(await textOf(await api.exportPlans({ ids: [id], columns: ["quota", "release_date"] }))).toContain(
    "175,2025-03-07",
  );
});

test("the booking curve is assumed, learned from an import until that is undone, or the planner's own", async () => {
  const sales = (...booked) => [
    "train,travel date,booking date,origin,destination,passengers",
    ...booked.map((date) => `G1,2025-03-10,${date},Aston,Bourne,20`),
  ];
  await load([STOPS, sales("", "", "", "")]);
  const trainId = (await api.listTrains({})).items[0].id;
  const curve = async () => (await api.getPolicy({ trainId })).bookingCurve;
  expect((await curve()).source).toBe("assumed");

  const file = sales("2025-03-08", "2025-03-10", "2025-03-11", "soon");
  const [{ importId, tally }] = await load([file]);
  expect(tally.notes).toContainEqual(expect.stringContaining("Some booking dates cannot be read"));
  expect(await curve()).toEqual({
    source: "learned",
    points: [
      { daysBefore: 2, share: 0 },
      { daysBefore: 1, share: 0.5 },
      { daysBefore: 0, share: 0.5 },
    ],
  });
  expect((await load([file]))[0].importId).toBeNull();

  const points = [{ daysBefore: 5, share: 0.4 }];
  expect(await api.saveBookingCurve({ trainId, points })).toEqual({ source: "edited", points });
  await expect(api.saveBookingCurve({ trainId, points: [...points, ...points] })).rejects.toThrow(
    "each day once",
  );
  expect((await api.saveBookingCurve({ trainId, points: null })).source).toBe("learned");
  await api.undoImport({ id: importId });
  expect((await curve()).source).toBe("assumed");
});

test("a backtest replays the last week, and applying its advice keeps the train's limits", async () => {
  const trainId = await loadBookings();
  await api.savePolicy({ trainId, rule: "cea", settings: { rigid: true } });
  const id = await finished({});
  const { first, last, policies, trains } = await api.getBacktest({ id });
  expect([first, last, trains[0].isApplied]).toEqual(["2025-02-17", "2025-02-23", false]);
  const sold = (wanted) => policies.find((policy) => policy.id === wanted).passengers;
  expect(sold("own")).toBe(sold("cea"));

  const blocked = [{ seats: 10 }];
  await api.savePolicy({ trainId, rule: "cea", settings: { rigid: true, blocked } });
  expect(await api.applyRecommendations({ id })).toEqual({ applied: 1 });
  const { rule, settings } = trains[0].recommendation;
  expect((await api.getPolicy({ trainId })).policy).toEqual({
    name: expect.any(String),
    rule,
    settings: { ...settings, blocked },
  });
  expect((await api.getBacktest({ id })).trains[0].isApplied).toBe(true);
});

test("a cancelled backtest has no result to apply", async () => {
  await loadBookings();
  const { jobId: id } = await api.startBacktest({});
  await runJob(id, { backtest: (input, job) => api.cancelJob({ id }).then(() => runBacktest(input, job)) });
  expect((await api.getJob({ id })).status).toBe("cancelled");
  await expect(api.applyRecommendations({ id })).rejects.toThrow("has not finished");
});

test("a backtest needs dated demand, and one kind of seats", async () => {
  await addPaperTrain();
  await expect(api.startBacktest({})).rejects.toThrow("no dated demand");
  await expect(api.startBacktest({ seats: 5, peakShare: 0.8 })).rejects.toThrow("not both");
});
