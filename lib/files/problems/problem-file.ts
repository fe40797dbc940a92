import { z } from "zod";
import { FAIR_RULE_IDS } from "@/lib/claims/rules/registry";
import { InputError, placed } from "@/lib/errors";
import { parseJson } from "../parse-json";

const MAX_AMOUNT = 1e50;
const MIN_AMOUNT = 1e-50;
const MAX_OUTCOMES = 1000;

const expected = (what: string): { error: (issue: { input: unknown }) => string } => ({
  error: ({ input }) => (input === undefined ? "is missing" : `must be ${what}`),
});
const number = z.number(expected("a number"));
const nonNegative = number
  .min(0, "must not be negative")
  .max(MAX_AMOUNT * 10, `must be at most ${MAX_AMOUNT}`);
// Within this range no product of amounts can overflow or vanish.
const amount = nonNegative.refine(
  (value) => value <= 0 || (value >= MIN_AMOUNT && value <= MAX_AMOUNT),
  `must be 0, or from ${MIN_AMOUNT} to ${MAX_AMOUNT}`,
);
const listOf = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item, expected("a list"));

const speedsSchema = listOf(
  listOf(
    z.object(
      { until: nonNegative, speed: nonNegative },
      expected('a piece such as {"until": 1, "speed": 450}'),
    ),
  ),
);

export const problemSchema = z.object(
  {
    capacities: listOf(amount).describe("How much there is of each good"),
    packages: listOf(listOf(amount)).describe(
      "packages[p][g] is how much of good g one unit of package p takes",
    ),
    demands: listOf(amount).describe("The claim on each package"),
    fares: listOf(amount).optional().describe("For revenue and balanced"),
    weights: listOf(amount).optional().describe("For weighted"),
    priorities: listOf(number).optional().describe("For long-first: higher goes first. By size if left out"),
    outcomes: listOf(
      listOf(amount)
        .min(1, "must not be empty")
        .max(MAX_OUTCOMES, `must have at most ${MAX_OUTCOMES} entries`),
    )
      .optional()
      .describe(
        "For equal-chance, expected-revenue and expected-load: each package's equally likely demands",
      ),
    balancedShare: number.min(0, "must be from 0 to 1").max(1, "must be from 0 to 1").optional(),
    balancedRule: z.enum(FAIR_RULE_IDS, expected(`one of ${FAIR_RULE_IDS.join(", ")}`)).optional(),
    allocation: listOf(number).optional(),
    speeds: speedsSchema
      .nullish()
      .describe("For the eating rule: each package's speeds, which must add up to its demand"),
  },
  expected("an object with capacities, packages and demands"),
);

export type ProblemInput = z.infer<typeof problemSchema>;

export function parseProblem(value: unknown): ProblemInput {
  const parsed = problemSchema.safeParse(value);
  if (!parsed.success) {
    const faults = parsed.error.issues
      .slice(0, 10)
      .map(({ path, message }) => `${z.core.toDotPath(path) || "a problem"} ${message}`);
    throw new InputError(faults.join("; "));
  }
  const problem = parsed.data;
  const { capacities, packages } = problem;
  const uneven = packages.findIndex((amounts) => amounts.length !== capacities.length);
  if (uneven >= 0)
    throw new InputError(
      `packages[${uneven}] has ${packages[uneven]!.length} amounts, but capacities has ${capacities.length}`,
    );
  for (const key of [
    "demands",
    "fares",
    "weights",
    "priorities",
    "outcomes",
    "allocation",
    "speeds",
  ] as const) {
    const length = problem[key]?.length ?? packages.length;
    if (length !== packages.length)
      throw new InputError(`${key} has ${length} entries, but packages has ${packages.length}`);
  }
  return problem;
}

/** Answers a problem file: one object gives one result, and an array gives an array. */
export async function answerProblems<Result>(
  text: string,
  answer: (problem: ProblemInput) => Result | Promise<Result>,
): Promise<Result | Result[]> {
  const content = parseJson(text, "the problem");
  if (!Array.isArray(content)) return answer(parseProblem(content));
  const results: Result[] = [];
  for (const [index, problem] of content.entries()) {
    try {
      results.push(await answer(parseProblem(problem)));
    } catch (error) {
      throw placed(`problem [${index}]`, error);
    }
  }
  return results;
}
