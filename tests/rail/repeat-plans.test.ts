import { RULE_IDS } from "@/lib/claims/rules/registry";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { termsOf } from "@/lib/schemas/plan-settings";
import { PAPER_TRAIN } from "../support/lines";
import { repeatingPlanner } from "../support/planning";

const usual = { ...PAPER_TRAIN, fares: ["2", "5", "9", "4", "8", "6"], variance: PAPER_TRAIN.demand };
const DATES = [
  usual,
  { ...usual, variance: [9e4, 1, 4e4, 1, 1, 9e4] },
  { ...usual, seats: [1000, 900, 1000] },
  { ...usual, demand: usual.demand.with(5, 100) },
  structuredClone(usual),
];
const ownRule = { groups: [{ name: "All", tickets: {}, speeds: [1] }] };

test.each([
  ...RULE_IDS.map((rule) => [rule, { ownRule }]),
  ["cp", { quantile: 0.8 }],
  ["balanced", { balancedRule: "equal-chance", balancedShare: 1 }],
])("each date gets the plan that it would get alone, under %s", async (rule, settings) => {
  const plan = repeatingPlanner({ rule, settings });
  for (const departure of DATES)
    expect(await plan(departure)).toEqual(await planControls(departure, rule, termsOf(settings)));
});

test("a problem that comes again is not solved again", async () => {
  const plan = repeatingPlanner({ rule: "revenue", settings: {} });
  expect(await plan(DATES[0])).toBe(await plan(DATES[1]));
});
