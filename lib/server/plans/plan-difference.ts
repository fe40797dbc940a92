import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { quotaDifference } from "@/lib/rail/score/quota-difference";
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
const quotasOf = ({ inputs: { stops }, quotas }: StoredPlan): Parameters<typeof quotaDifference>[0] => ({
  stops,
  quotas,
});

export const getPlanDifference = query({
  summary: "Tell how a plan differs from another, by station pair",
  heavy: "computation",
  input: z.object({ id, from: id.describe("The other plan") }),
  result: differenceResult,
  async run(input, tx) {
    const [before, after] = [await loadPlan(tx, input.from), await loadPlan(tx, input.id)];
    const [old, fresh] = [inputsOf(before), inputsOf(after)];
    return {
      before: before,
      after: after,
      differentInputs: Object.keys(old).filter((key) => !isDeepStrictEqual(old[key], fresh[key])),
      ...quotaDifference(quotasOf(before), quotasOf(after)),
    };
  },
});
