import * as library from "@/lib/library";
import { PAPER } from "../support/paper";

const TRAIN = {
  stops: ["A", "B", "C"],
  seats: 100,
  tickets: [
    { origin: "a", destination: "B", passengers: 90, fare: "1.10" },
    { origin: "A", destination: "C", passengers: 60, fare: "3" },
  ],
};

test("the library exports these names, and a release may only add to them", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "RULE_IDS",
    "compareRules",
    "controlTrain",
    "planTrain",
    "seatTrain",
    "solve",
    "solveWithCurves",
    "surveyRailway",
    "verify",
  ]);
});

test("a train is planned, compared and explained by station name", async () => {
  const plan = await library.planTrain(TRAIN, "cp");
  expect(plan.quotas.map(({ quota }) => quota)).toEqual([60, 40, 0]);
  expect([plan.revenue, plan.segments[1].pool, plan.explain(1)]).toEqual([
    "186",
    60,
    expect.stringContaining("A → C gets 40 of 60"),
  ]);
  const [limited] = await library.compareRules(TRAIN, ["cea"], {
    ticketLimits: [{ origin: "A", destination: "B", max: 45 }],
  });
  expect([limited.quotas[1].quota, limited.revenueGivenUp]).toEqual([55, "9.5"]);
});

test("general problems are solved and verified", async () => {
  const { allocation } = await library.solve(PAPER, "cel");
  expect(library.verify(PAPER, allocation).efficient).toBe(true);
  const curves = [(time) => 10 * time, (time) => 10 * time ** 2];
  expect(
    library.solveWithCurves({ capacities: [7.5], packages: [[1], [1]], demands: [10, 10] }, curves),
  ).toEqual([expect.closeTo(5), expect.closeTo(2.5)]);
});

test.each([
  [{ seats: [1] }, "2 segments"],
  [{ stops: ["A"] }, "two stops"],
  [{ tickets: [{ origin: "C", destination: "A", passengers: 1 }] }, "C → A is not sold"],
  [{ tickets: [{ origin: "A", destination: "B", passengers: -1 }] }, "tickets.0.passengers"],
])("%j is an InputError", async (change, cause) => {
  const error = await library.planTrain({ ...TRAIN, ...change }, "cea").catch((reason) => reason);
  expect([error instanceof library.InputError, error.message]).toEqual([
    true,
    expect.stringContaining(cause),
  ]);
});
