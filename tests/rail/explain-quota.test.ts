import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { explainQuota } from "@/lib/rail/explain/explain-quota";
import { PAPER_TRAIN } from "../support/lines";
import { planDeparture } from "../support/planning";

const PRICED = { ...PAPER_TRAIN, fares: ["10", "18", "25", "10", "19", "12"] };
const limit = (fields) => ({ ticketLimits: [{ origin: "Nanjing", destination: "Beijing", ...fields }] });
const NANJING_CAP = { caps: [{ name: "Nanjing", tickets: { origins: ["Nanjing"] }, max: 250 }] };

async function reasonFor(departure, rule, ticket) {
  const plan = await planDeparture(departure, rule);
  return explainQuota(plan, plan.outcome, ticket);
}

test("a limited ticket names the segment that stopped it, and who shares it", async () => {
  expect(await reasonFor(PAPER_TRAIN, "cea", 4)).toEqual({
    kind: "limited",
    segment: 2,
    alsoFilled: [],
    sharedWith: [5, 2],
  });
  expect(await reasonFor(PAPER_TRAIN, "cel", 1)).toMatchObject({ segment: 1, sharedWith: [4, 2, 3] });
});

test("a ticket met before its segment filled is not called limited", async () => {
  const small = { ...PAPER_TRAIN, demand: [0, 200, 450, 100, 800, 5] };
  expect([await reasonFor(small, "cea", 0), await reasonFor(small, "cea", 5)]).toEqual([
    { kind: "no-claim" },
    { kind: "met" },
  ]);
});

test.each([
  [
    "cea",
    {},
    4,
    "Nanjing → Beijing gets 333 of 800: Jinan–Beijing filled first, shared with Jinan → Beijing (334) and Shanghai → Beijing (333).",
  ],
  ["cea", limit({ pin: 7 }), 4, "is pinned at 7, with a demand of 800."],
  ["cp", limit({ closed: true }), 4, "is closed, so it gets no seats"],
  ["revenue", limit({ max: 90 }), 4, "gets 90 of 800: that is its maximum."],
  ["cea", limit({ min: 900 }), 4, "gets its minimum of 900, though its demand is only 800."],
  ["cea", limit({ min: 400 }), 4, "It is held up by its minimum."],
  ["cea", limit({ sold: 400 }), 4, "It keeps the tickets already sold."],
  ["cea", { poolShare: 1 }, 0, "Shanghai–Nanjing has no seats for quotas."],
  ["cea", NANJING_CAP, 4, 'gets 150 of 800: the cap of 250 on "Nanjing" was reached.'],
  ["revenue", NANJING_CAP, 4, 'the cap of 250 on "Nanjing"'],
  ["max-passengers", {}, 2, "its passenger count of 1 "],
  ["revenue", {}, 4, "its fare of 19 meets the bid price of 19 for Jinan–Beijing and Nanjing–Jinan"],
])("%s with %j explains ticket %i", async (rule, settings, ticket, sentence) => {
  const plan = await planDeparture(PRICED, rule, settings);
  expect(describeQuota(plan, plan.outcome, ticket)).toContain(sentence);
});

test("a cheap ticket is outbid, and under balanced keeps its guarantee", async () => {
  const cheap = { ...PRICED, fares: PRICED.fares.with(2, "5") };
  expect(await reasonFor(cheap, "revenue", 2)).toMatchObject({ kind: "outbid", value: 5, price: 19 });
  const plan = await planDeparture(cheap, "balanced");
  expect(describeQuota(plan, plan.outcome, 2)).toBe(
    "Shanghai → Beijing gets 167 of 450: its fare of 5 is below the bid price of 19 for Jinan–Beijing and Nanjing–Jinan. It keeps its guaranteed share.",
  );
});
