import { problemFromMatrix } from "@/lib/claims/problem";
import { eatProblem } from "@/lib/claims/solve";
import { statedInputs } from "@/lib/files/problems/stated-problem";

/** A fair rule on a problem as a file states it. */
export function solveByEating(stated, rule, { trace = false } = {}) {
  return eatProblem(problemFromMatrix(stated), rule, statedInputs(stated), trace);
}
