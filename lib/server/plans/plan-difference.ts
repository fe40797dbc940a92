import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { sum } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { areSameControls, controlsOf } from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { describeChange } from "@/lib/rail/explain/describe-change";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { pairKey, ticketKeyOn } from "@/lib/rail/network/tickets";
import { quotaChange, quotaDifference, type PlanSide } from "@/lib/rail/score/quota-difference";
import { id } from "@/lib/schemas/common";
import { differenceResult } from "@/lib/schemas/results/plans";
import type { Store } from "../db/database";
import { stopsHash } from "../network/revisions";
import { query } from "../operation/operation";
import { offerUnder } from "../stored-plans/offers";
import { headlineIfCut } from "../stored-plans/plan-within";
import { loadPlan, type StoredPlan } from "../stored-plans/stored-plan";

const inputsOf = ({ rule, settings, inputs }: StoredPlan): Record<string, unknown> => ({
  rule,
  settings,
  ...inputs,
  stops: stopsHash(inputs.stops),
  tickets: undefined,
  roundsPairsAlone: undefined,
  buckets: inputs.tickets,
});
/** A plan in force is taken as it is on sale, since that is what another would replace. */
async function sideOf(store: Store, plan: StoredPlan): Promise<PlanSide> {
  const offer = await offerUnder(store, plan);
  const { inputs, terms, controls } = offer?.cuts.length ? offer : plan;
  return {
    stops: inputs.stops,
    tickets: inputs.tickets,
    controls,
    served: serveClaims(planningOf(inputs, terms, { lenient: true }), controls),
  };
}

/** The largest changes come with a reason. A long train has thousands. */
const EXPLAINED = 300;

type Explained = Record<"reason" | "arithmetic", string | null>;
const UNEXPLAINED: Explained = { reason: null, arithmetic: null };

const indexesOf = ({ stops, tickets }: Planning): Map<string, number> =>
  new Map(tickets.map((ticket, index) => [ticketKeyOn(stops, ticket), index]));

/** By station pair and bucket. Null where the later plan lacks the ticket, or its rule no longer gives what was stored. */
async function changeReasons(before: StoredPlan, after: StoredPlan): Promise<(pair: string) => Explained> {
  const [old, planning] = [planningOf(before.inputs, before.terms), planningOf(after.inputs, after.terms)];
  const allocation = await allocate(planning, after.rule);
  if (!areSameControls(controlsOf(planning, allocation), after.controls)) return () => UNEXPLAINED;
  const [oldTickets, tickets] = [indexesOf(old), indexesOf(planning)];
  return (pair) =>
    tickets.has(pair)
      ? {
          reason: describeChange(old, oldTickets.get(pair), planning, allocation, tickets.get(pair)!),
          arithmetic: describeQuota(planning, allocation, tickets.get(pair)!),
        }
      : UNEXPLAINED;
}

export const getPlanDifference = query({
  summary: "Tell how a plan differs from another, by station pair",
  heavy: "computation",
  input: z.object({ id, from: id.describe("The other plan") }),
  result: differenceResult,
  async run(input, tx) {
    const [before, after] = [await loadPlan(tx, input.from), await loadPlan(tx, input.id)];
    const [old, fresh] = [inputsOf(before), inputsOf(after)];
    const { changes, unchanged } = quotaDifference(await sideOf(tx, before), await sideOf(tx, after));
    const moves = changes.map(quotaChange);
    const reasonFor = await changeReasons(before, after);
    const isReplaced =
      before.status === "published" &&
      before.classId === after.classId &&
      (before.date ?? after.date) === after.date;
    return {
      before: { ...before, ...(isReplaced && headlineIfCut(before, after.inputs, after.terms)) },
      after,
      differentInputs: Object.keys({ ...old, ...fresh }).filter(
        (key) => key !== "daysBefore" && !isDeepStrictEqual(old[key], fresh[key]),
      ),
      changes: changes.map(({ before: was, after: is, ...pair }, index) => ({
        ...pair,
        before: was?.quota ?? null,
        after: is?.quota ?? null,
        change: moves[index]!,
        ...(index < EXPLAINED
          ? reasonFor(pairKey(pairKey(pair.origin, pair.destination), pair.bucket ?? ""))
          : UNEXPLAINED),
        controls: { before: was, after: is },
      })),
      gained: sum(moves.filter((move) => move > 0)),
      lost: sum(moves.map((move) => Math.max(0, -move))),
      unchanged,
    };
  },
});
