import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { solve } from "@/lib/claims/solve";
import { answerProblems, problemSchema } from "@/lib/files/problem-file";
import { readBodyText } from "./http/read-body";
import { operation } from "./operation";

export const solveProblems = operation({
  summary: "Divide any goods among packages by a rule. An array of problems gives an array of results",
  input: z.object({
    rule: z.enum(RULE_IDS),
    trace: z.boolean().default(false).describe("Add the steps of the eating algorithm"),
  }),
  role: "viewer",
  heavy: "computation",
  file: z.union([problemSchema, z.array(problemSchema)]),
  run: async ({ rule, trace }, { body }) =>
    answerProblems(await readBodyText(body!), (problem) => solve(problem, rule, { trace })),
});
