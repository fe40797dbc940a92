import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { sum } from "@/lib/collections";
import { planningOf } from "@/lib/rail/allocate/planning";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { quotaChange, quotaDifference, type PlanSide } from "@/lib/rail/score/quota-difference";
import { id } from "@/lib/schemas/common";
import { differenceResult } from "@/lib/schemas/results/plans";
import { stopsHash } from "../network/revisions";
import { query } from "../operation/operation";
import { loadPlan, type StoredPlan } from "../stored-plans/stored-plan";

const inputsOf = ({ rule, settings, inputs }: StoredPlan): Record<string, unknown> => ({
  rule,
  settings,
  ...inputs,
  stops: stopsHash(inputs.stops),
});
function sideOf({ inputs, terms, controls }: StoredPlan): PlanSide {
  return { stops: inputs.stops, controls, served: serveClaims(planningOf(inputs, terms), controls) };
}

export const getPlanDifference = query({
  summary: "Tell how a plan differs from another, by station pair",
  heavy: "computation",
  input: z.object({ id, from: id.describe("The other plan") }),
  result: differenceResult,
  async run(input, tx) {
    const [before, after] = [await loadPlan(tx, input.from), await loadPlan(tx, input.id)];
    const [old, fresh] = [inputsOf(before), inputsOf(after)];
    const { changes, unchanged } = quotaDifference(sideOf(before), sideOf(after));
    const moves = changes.map(quotaChange);
    return {
      before,
      after,
      differentInputs: Object.keys(old).filter((key) => !isDeepStrictEqual(old[key], fresh[key])),
      changes: changes.map(({ before: was, after: is, ...pair }, index) => ({
        ...pair,
        before: was?.quota ?? null,
        after: is?.quota ?? null,
        change: moves[index]!,
        controls: { before: was, after: is },
      })),
      gained: sum(moves.filter((move) => move > 0)),
      lost: sum(moves.map((move) => Math.max(0, -move))),
      unchanged,
    };
  },
});
