import { unique } from "@/lib/collections";
import { plainReason } from "@/lib/rail/explain/plain-reason";
import { describeDifference, describeGainers } from "@/lib/rail/explain/rule-differences";
import { AIM_IDS, chosenPolicy } from "@/lib/rail/policy/aims";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { policyName } from "@/lib/rail/policy/policy-name";
import { policyOfWay, WAYS_TO_PLAN } from "@/lib/rail/policy/ways-to-plan";
import { PAPER_TRAIN } from "../support/lines";
import { compareRules, planDeparture } from "../support/planning";

test("the verdict says how the paper's rules differ on its train, and who gains under each", async () => {
  const compared = await compareRules(PAPER_TRAIN, ["cea", "cel", "cp"]);
  const { outcomes } = compared;
  expect(describeDifference(compared, outcomes)).toBe(
    "Jinan–Beijing is 750 seats short, and the three rules differ on 5 station pairs.",
  );
  expect(outcomes.map((own) => describeGainers(compared, own, outcomes))).toEqual([
    "4 station pairs do best here: Shanghai → Beijing gets 76 seats more than under any other.",
    "Nanjing → Beijing gets 93 seats more than under any other.",
    "No station pair does best here, and none gets under 57% of its demand.",
  ]);
});

test("the verdict has sound words for any number of seats", async () => {
  for (let seats = 0; seats <= 1800; seats += 50) {
    const compared = await compareRules({ ...PAPER_TRAIN, seats: [seats, seats, seats] }, [
      "cea",
      "cel",
      "cp",
    ]);
    const { outcomes } = compared;
    const words = [
      describeDifference(compared, outcomes),
      ...outcomes.map((own) => describeGainers(compared, own, outcomes)),
    ];
    expect(words.join()).not.toMatch(/undefined|NaN|Infinity|-\d/);
  }
});

test.each([
  [{}, "This demand fits the train, and the three rules give the same seats."],
  [
    { ticketLimits: [{ origin: "Shanghai", destination: "Jinan", closed: true }] },
    "limits or the pool hold some back",
  ],
])(
  "on a roomy train under %j, it says that demand fits only if it is all planned",
  async (settings, words) => {
    const compared = await compareRules(
      { ...PAPER_TRAIN, seats: [2000, 2000, 2000] },
      ["cea", "cel", "cp"],
      settings,
    );
    expect(describeDifference(compared, compared.outcomes)).toContain(words);
  },
);

test.each([
  ["cea", 0, "gets its whole demand of 450."],
  ["cea", 4, "gets 333 of 800, because Jinan–Beijing is full and is shared in equal numbers."],
  ["max-passengers", 2, "gets 350 of 450, because the other seats on Jinan–Beijing go to other trips."],
])("the reason under %s for pair %d is plain", async (rule, ticket, reason) => {
  const plan = await planDeparture(PAPER_TRAIN, rule);
  expect(plainReason(plan, plan.outcome, ticket)).toContain(reason);
});

test("every way to plan has one name, and each aim is among them", () => {
  const names = WAYS_TO_PLAN.flatMap(({ ways }) => ways.map((way) => policyName(policyOfWay(way))));
  expect(unique(names)).toEqual(names);
  for (const aim of AIM_IDS)
    expect(WAYS_TO_PLAN.flatMap(({ ways }) => ways.map(policyOfWay))).toContainEqual(
      chosenPolicy({ aim }, NO_TERMS),
    );
});
