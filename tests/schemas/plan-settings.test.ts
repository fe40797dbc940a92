import { policyFrom, settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";

const SETTINGS = {
  weightBy: "own",
  weights: [{ tickets: {}, weight: 2 }],
  tierBy: "own",
  tiers: [{}],
  ownRule: { groups: [] },
  balancedShare: 0.2,
  balancedRule: "cp",
  farePerKm: "1",
  demandScale: 2,
  quantile: 0.8,
  ticketLimits: [
    { origin: "A", destination: "B", pin: 0 },
    { origin: "A", destination: "C", sold: 3 },
  ],
  caps: [],
  blocked: [{ seats: 1 }],
  overbooking: 0.1,
  poolShare: 0.1,
  poolOnly: {},
  releaseDays: 0,
  rigid: false,
  ceilings: true,
  stationFloor: "auto",
  passengerWorth: 0.1,
};

test("every setting has a place among the terms", () => {
  expect(Object.keys(SETTINGS).sort()).toEqual(Object.keys(settingsSchema.shape).sort());
  expect(settingsOf(termsOf(SETTINGS))).toEqual(SETTINGS);
});

test("a policy keeps a ticket's limit, but neither its sales nor scaled demand", () => {
  const pinned = { origin: "A", destination: "B", pin: 5 };
  const settings = { demandScale: 2, ticketLimits: [{ ...pinned, sold: 3 }] };
  expect(termsOf(settings).sold).toEqual([{ origin: "A", destination: "B", sold: 3 }]);
  expect(settingsOf(policyFrom({ rule: "cp", settings }))).toEqual({ ticketLimits: [pinned] });
});
