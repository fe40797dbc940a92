import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { quotaDifference } from "@/lib/rail/quota-difference";
import { id } from "@/lib/schemas/common";
import { stopsHash } from "../network/revisions";
import { query } from "../operation";
import { loadPlan, summaryOf, type StoredPlan } from "./stored-plan";

const inputsOf = ({ rule, settings, departure }: StoredPlan): Record<string, unknown> => ({
  rule,
  settings,
  ...departure,
  stops: stopsHash(departure.stops),
});
const quotasOf = ({ departure: { stops }, quotas }: StoredPlan): Parameters<typeof quotaDifference>[0] => ({
  stops,
  quotas,
});

export const getPlanDifference = query({
  summary: "Tell how a plan differs from another, by station pair",
  heavy: "computation",
  input: z.object({ id, from: id.describe("The other plan") }),
  async run(input, tx) {
    const [before, after] = [await loadPlan(tx, input.from), await loadPlan(tx, input.id)];
    const [old, fresh] = [inputsOf(before), inputsOf(after)];
    return {
      before: summaryOf(before),
      after: summaryOf(after),
      differentInputs: Object.keys(old).filter((key) => !isDeepStrictEqual(old[key], fresh[key])),
      ...quotaDifference(quotasOf(before), quotasOf(after)),
    };
  },
});
