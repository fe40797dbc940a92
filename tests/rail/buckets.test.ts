import fc from "fast-check";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { sum, sumOver } from "@/lib/collections";
import { carryControls } from "@/lib/rail/controls/carry-controls";
import { controlsOf } from "@/lib/rail/controls/controls";
import { sell, stoppedTickets } from "@/lib/rail/controls/sell";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { nestsIn, totalsByPair, withCheaper } from "@/lib/rail/network/buckets";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import { seededRandom } from "@/lib/statistics/random";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { planDeparture, planningOf } from "../support/planning";
import { forAllAsync } from "../support/property";
import { bucketScenarios, inBuckets } from "./arbitrary-lines";

const THREE = [
  { name: "Promo", share: 0.2, price: 0.4 },
  { name: "Full", share: 0.5, price: 1 },
  { name: "Saver", share: 0.3, price: 0.7 },
];
const oneSegment = (seats, demand, buckets = THREE, more = {}) =>
  inBuckets({ stops: stopsOf("A B"), seats: [seats], demand: [demand], fares: ["100"], ...more }, [
    { buckets },
  ]);
const AB = { origin: "A", destination: "B" };

async function planned(inputs, rule, settings) {
  const plan = await planDeparture(inputs, rule, settings);
  return { plan, controls: controlsOf(plan, plan.outcome) };
}

/** Each ticket in turn asks for so many seats. */
function sales({ plan, controls }, ...asks) {
  const sold = Int32Array.from(controls.sold);
  sell(
    plan.tickets,
    controls,
    Int32Array.from(asks.flatMap(([ticket, count]) => Array(count).fill(ticket))),
    sold,
  );
  return [...sold];
}

test("buckets are listed from the dearest, and one at the price of an earlier one stands apart", () => {
  const { tickets, demand, fares } = oneSegment(50, 100, [
    { ...THREE[0], share: 0.1 },
    ...THREE.slice(1),
    { name: "Partner", share: 0.1, price: 1 },
  ]);
  expect(tickets.map(({ bucket }) => [bucket.name, bucket.nest])).toEqual([
    ["Full", 1],
    ["Saver", 2],
    ["Promo", 3],
    ["Partner", null],
  ]);
  expect(demand.map(Math.round)).toEqual([50, 30, 10, 10]);
  expect(fares).toEqual(["100", "70", "40", "100"]);
});

test("buckets never change how many passengers a pair claims", () => {
  const thirds = ["A", "B", "C"].map((name) => ({ name, share: 0.33, price: 1 }));
  const { tickets, claims } = planningOf(inBuckets(PAPER_TRAIN, [{ buckets: thirds }]));
  expect(totalsByPair(tickets, claims)).toEqual(PAPER_TRAIN.demand);
});

test.each([
  ["cea", [20, 20, 20]],

  ["cp", [30, 18, 12]],
  ["revenue", [50, 10, 0]],
  ["max-load", [50, 10, 0]],
  ["max-passengers", [50, 10, 0]],
])("%s divides 60 seats among claims of 50, 30 and 20", async (rule, expected) => {
  expect((await planDeparture(oneSegment(60, 100), rule)).outcome.planned).toEqual(expected);
});

test.each([[{}], [{ rigid: true }], [{ ceilings: true }]])(
  "under %j, a dearer bucket takes a cheaper one's seats, but not the other way",
  async (way) => {
    const made = await planned(oneSegment(60, 100), "cp", way);
    expect(sales(made, [0, 100])).toEqual([60, 0, 0]);
    expect(sales(made, [2, 100], [1, 100], [0, 100])).toEqual([30, 18, 12]);
    expect(sales(made, [1, 100], [2, 100], [0, 100])).toEqual([30, 30, 0]);
  },
);

test("a seller's quota is its own", async () => {
  const made = await planned(
    oneSegment(50, 100, [
      { name: "Own", share: 0.8, price: 1 },
      { name: "Partner", share: 0.2, price: 1 },
    ]),
    "cp",
    {},
  );
  expect(sales(made, [0, 100], [1, 100])).toEqual([40, 10]);
});

test("a limit on a bucket bounds its own sales, and one on a ticket bounds its buckets together", async () => {
  const under = (...limits) =>
    planned(oneSegment(200, 100), "cp", {
      poolOnly: {},
      ticketLimits: limits.map((limit) => ({ ...AB, ...limit })),
    });
  const everyone = [
    [1, 30],
    [2, 20],
    [0, 50],
  ];
  expect(sales(await under({ bucket: "saver", closed: true }), ...everyone)).toEqual([50, 0, 20]);
  expect(sales(await under({ bucket: "Full", max: 5 }), ...everyone)).toEqual([5, 30, 20]);
  expect(sales(await under({ max: 55 }), ...everyone)).toEqual([5, 30, 20]);
  expect((await under({ closed: true })).controls.ceilings).toEqual([0, 0, 0]);
  const pinned = await under({ pin: 40 }, { bucket: "Full", sold: 30 }, { bucket: "Promo", closed: true });
  expect(pinned.controls.quotas).toEqual([36, 4, 0]);
  expect(sum(sales(pinned, ...everyone))).toBe(40);
  expect((await under({ bucket: "Gold", max: 1 })).plan.notes).toEqual([
    expect.stringContaining('"A" → "B" in "Gold"'),
  ]);
});

test.each([
  [0.3, 40, 90],
  [0.6, 40, 90],
  [0.9, 15, 30],
])(
  "at a price of %s, expected revenue protects what Littlewood's rule does",
  async (price, mean, variance) => {
    const inputs = {
      ...oneSegment(100, 0, [
        { name: "Full", share: 0.5, price: 1 },
        { name: "Saver", share: 0.5, price },
      ]),
      demand: [mean, 75],
      variance: [variance, 400],
    };
    const { atLeast } = demandDistribution(mean, variance);
    let protection = 0;
    while (atLeast(protection + 1) > price) protection++;
    const { plan, controls } = await planned(inputs, "expected-revenue", { ceilings: true });
    expect(controls.planned).toEqual([protection, 100 - protection]);
    expect(controls.ceilings).toEqual([Infinity, 100 - protection]);
    expect(describeQuota(plan, plan.outcome, 0)).toContain("worth less than selling it as Saver");
  },
);

test("a train with room for all has no ceilings", async () => {
  const { controls } = await planned(oneSegment(500, 100, THREE, { variance: [200] }), "expected-revenue", {
    ceilings: true,
  });
  expect(controls.ceilings).toEqual([Infinity, Infinity, Infinity]);
});

test("controls carry to other buckets by pair", async () => {
  const plain = { stops: stopsOf("A B"), seats: [60], demand: [100], fares: ["100"] };
  const [whole, divided] = [
    await planned(plain, "cp", { rigid: true }),
    await planned(oneSegment(60, 100), "cp", { rigid: true }),
  ];
  expect(carryControls(divided.controls, divided.plan, plain)).toEqual(whole.controls);
  const carried = { plan: divided.plan, controls: carryControls(whole.controls, plain, divided.plan) };
  expect(carried.controls.quotas).toEqual([30, 18, 12]);
  expect(sum(sales(carried, [2, 100], [1, 100], [0, 100]))).toBe(60);
});

test("under every rule and way of selling, sales fit, are explained, and a dearer bucket is open whenever a cheaper one is", async () => {
  const ways = fc.constantFrom(
    {},
    { rigid: true, poolShare: 0 },
    { ceilings: true, poolShare: 0 },
    { ceilings: true, poolShare: 0, stationFloor: "auto" },
  );
  let compared = 0;
  await forAllAsync(
    fc.tuple(bucketScenarios({ stops: 5 }), fc.constantFrom(...RULE_IDS), ways, fc.nat()),
    async ([[departure, settings, sets], rule, way, seed]) => {
      const variance = seed % 2 ? departure.demand.map((mean) => 2 * mean) : undefined;
      const made = await planned(inBuckets({ ...departure, variance }, sets), rule, { ...settings, ...way });
      const { plan, controls } = made;
      const { tickets, limits } = plan;
      const random = seededRandom(seed);
      const sold = sales(
        made,
        ...tickets.map(() => [Math.floor(random() * tickets.length), Math.floor(random() * 6)]),
      );
      for (const amounts of [sold, serveClaims(plan, controls), controls.planned]) {
        expect(
          segmentLoads(plan.seats.length, tickets, amounts).filter(
            (load, segment) => load > controls.seatsOnSale[segment],
          ),
        ).toEqual([]);
        expect(
          withCheaper(tickets, amounts).filter(
            (count, ticket) => amounts !== controls.planned && count > controls.ceilings[ticket],
          ),
        ).toEqual([]);
        expect(controls.caps.filter((cap) => sumOver(cap.tickets, amounts) > cap.max)).toEqual([]);
      }
      expect(tickets.map((_, ticket) => describeQuota(plan, plan.outcome, ticket)).join()).not.toMatch(
        /undefined|NaN/,
      );
      const stopped = stoppedTickets(tickets, controls, sold);
      const isLimited = (ticket) =>
        controls.caps.some((cap) => cap.tickets.includes(ticket)) ||
        limits.tickets.some((limit) => limit.ticket === ticket);
      for (const [dearer, cheaper] of nestsIn(tickets).filter(([dearest]) => !isLimited(dearest))) {
        compared += Number(!stopped[cheaper]);
        expect(stopped[dearer] && !stopped[cheaper]).toBe(false);
      }
    },
    200,
  );
  expect(compared).toBeGreaterThan(100);
});
