import { settingsSchema } from "@/lib/schemas/settings";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { planDeparture, planningOf } from "../support/planning";

const NANJING_BEIJING = { origin: "Nanjing", destination: "Beijing" };
const JINAN_BEIJING = { origin: "Jinan", destination: "Beijing" };
const outcomeOf = async (settings, rule = "cea") =>
  (await planDeparture(PAPER_TRAIN, rule, settings)).outcome;

test.each([
  [{ pin: 600 }, [450, 150, 150, 100, 600, 250]],
  [{ min: 400 }, [450, 200, 300, 100, 400, 300]],
  [{ sold: 400 }, [450, 200, 300, 100, 400, 300]],
  [{ max: 200 }, [400, 200, 400, 100, 200, 400]],
  [{ closed: true }, [400, 200, 400, 100, 0, 500]],
])("with %j on one ticket, the rest is shared out again", async (limit, quotas) => {
  expect((await outcomeOf({ ticketLimits: [{ ...NANJING_BEIJING, ...limit }] })).quotas).toEqual(quotas);
});

test("a pin above demand holds but carries nobody extra, while sales above demand raise it", async () => {
  const limited = (limit) =>
    outcomeOf({ ticketLimits: [{ origin: "Nanjing", destination: "Jinan", ...limit }] });
  const [pinned, sold] = [await limited({ pin: 130 }), await limited({ sold: 130 })];
  expect([pinned.quotas[3], sold.quotas[3]]).toEqual([130, 130]);
  expect([pinned.scorecard.passengers, sold.scorecard.passengers]).toEqual([1750, 1780]);
});

test("a cap on a station is one more good", async () => {
  const { quotas, fillings } = await outcomeOf({ caps: [{ tickets: { origins: ["Shanghai"] }, max: 300 }] });
  expect(quotas).toEqual([100, 100, 100, 100, 450, 450]);
  expect(fillings[0]).toMatchObject({ segments: [], caps: [0], stopped: [0, 1, 2] });
});

test("blocked seats are not sold, overbooked ones are, and those held back stay in the pool", async () => {
  const settings = { blocked: [{ from: "Jinan", seats: 100 }], overbooking: 0.05, poolShare: 0.1 };
  const { limits, outcome } = await planDeparture(PAPER_TRAIN, "cea", settings);
  expect(limits).toMatchObject({ sellable: [1050, 1050, 945], heldBack: [100, 100, 90] });
  expect([outcome.loads[2], outcome.pool[2]]).toEqual([855, 90]);
});

test("tickets already sold may have used the pool", () => {
  const ticketLimits = [{ ...NANJING_BEIJING, sold: 950 }];
  expect(planningOf(PAPER_TRAIN, { poolShare: 0.1, ticketLimits }).limits.heldBack).toEqual([100, 50, 50]);
});

test.each([
  [
    {
      ticketLimits: [
        { ...NANJING_BEIJING, pin: 600 },
        { ...JINAN_BEIJING, min: 350 },
      ],
      blocked: [{ seats: 100 }],
      poolShare: 0.1,
    },
    "Segment Jinan–Beijing is 140 seats short: it has 810 for quotas (1,000 seats, less 100 blocked, less 90 held back for the pool), but needs 950 for a pin at 600 on Nanjing → Beijing and a minimum of 350 on Jinan → Beijing.",
  ],
  [
    {
      ticketLimits: [{ ...JINAN_BEIJING, min: 30 }],
      caps: [{ name: "Jinan", tickets: { origins: ["Jinan"] }, max: 29 }],
    },
    'The cap on "Jinan" is 1 seat short: it allows 29, but needs 30 for a minimum of 30 on Jinan → Beijing.',
  ],
  [
    { ticketLimits: [{ ...JINAN_BEIJING, min: 30, max: 20 }] },
    "Jinan → Beijing has a minimum of 30, which is 10 seats too many for a maximum of 20.",
  ],
  [
    { ticketLimits: [{ ...JINAN_BEIJING, min: 3, closed: true }] },
    "a minimum of 3, which is 3 seats too many for being closed",
  ],
  [
    {
      ticketLimits: [
        { ...JINAN_BEIJING, pin: 3 },
        { ...JINAN_BEIJING, pin: 5 },
      ],
    },
    "pinned at both 3 and 5, which differ by 2 seats",
  ],
  [
    { blocked: [{ to: "Nanjing", seats: 1005 }] },
    "Segment Shanghai–Nanjing has 1,000 seats but 1005 blocked: 5 too many.",
  ],
  [{ caps: [{ tickets: { minKm: 5 }, max: 1 }] }, "needs distances, and Shanghai has none"],
])("limits that cannot hold are named: %#", (settings, message) => {
  expect(() => planningOf(PAPER_TRAIN, settings)).toThrow(message);
});

describe("naming stations", () => {
  const stops = stopsOf("1 2 3").map((stop, index) => ({
    ...stop,
    name: ["Köln", "Halt", "Halt"][index],
    code: ["KK", "H1", "H2"][index],
  }));
  const departure = { stops, seats: [9, 9], demand: [1, 1, 1], fares: [] };
  const limited = (origin, destination) =>
    planningOf(departure, { ticketLimits: [{ origin, destination, max: 0 }] });

  test.each([
    ["1", "3"],
    ["koln", "h2"],
  ])("%s and %s find the ticket", (origin, destination) => {
    expect(limited(origin, destination).limits.tickets).toEqual([{ ticket: 1, max: 0 }]);
  });

  test("a name that two stations share is refused", () => {
    expect(() => limited("KK", "Halt")).toThrow('"Halt" could be more than one station');
  });

  test("a station of some other train is noted and passed over", () => {
    expect(limited("KK", "Bonn")).toMatchObject({
      limits: { tickets: [] },
      notes: [expect.stringContaining('"KK" → "Bonn"')],
    });
  });

  test("a stretch on a loop is the shortest ride between its stations", () => {
    const loop = { stops: stopsOf("A B A C"), seats: [9, 9, 9], demand: [1, 1, 1, 1], fares: [] };
    expect(planningOf(loop, { blocked: [{ from: "A", to: "C", seats: 2 }] }).limits.blocked).toEqual([
      0, 0, 2,
    ]);
  });
});

test.each([
  { poolshare: 0.1 },
  { poolShare: 10 },
  { balancedRule: "balanced" },
  { ticketLimits: [{ ...JINAN_BEIJING, pin: 1.5 }] },
  { ownRule: { groups: [{ name: "all", tickets: {}, speeds: [1, 2] }], otherSpeeds: [1] } },
])("the schema refuses %j", (settings) => {
  expect(settingsSchema.safeParse(settings).success).toBe(false);
});
