import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { answerProblems, problemSchema } from "@/lib/files/problems/problem-file";
import { solve } from "@/lib/files/problems/stated-problem";
import { solutionsResult } from "@/lib/schemas/results/compare";
import { operation } from "../operation/operation";
import { readBodyText } from "../operation/read-body";

export const solveProblems = operation({
  summary: "Divide any goods among packages by a rule. An array of problems gives an array of results",
  input: z.object({
    rule: z.enum(RULE_IDS),
    trace: z.boolean().default(false).describe("Add the steps of the eating algorithm"),
  }),
  role: "viewer",
  heavy: "computation",
  file: z.union([problemSchema, z.array(problemSchema)]),
  result: solutionsResult,
  run: async ({ rule, trace }, { body }) =>
    answerProblems(await readBodyText(body!), (problem) => solve(problem, rule, { trace })),
});
