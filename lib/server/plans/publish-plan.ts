import { z } from "zod";
import { ConflictError, InputError } from "@/lib/errors";
import { id, removal } from "@/lib/schemas/common";
import { version } from "@/lib/schemas/plans";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { requireSecondPerson } from "../access/second-person";
import { changeForce, lockForPublishing, requireSafe } from "../in-force/change-force";
import { command } from "../operation/operation";
import { loadDateLimits } from "../stored-plans/date-limits";
import { plansInForce, plansThatHaveLeft } from "../stored-plans/find-plans";
import { loadPlan } from "../stored-plans/stored-plan";
import { auditPlan, lockPlan } from "./edit-plan";

export const publishPlan = command({
  summary:
    "Put a plan in force, if it fits its train as that is today. Publishing a superseded or withdrawn plan rolls back to it",
  role: "approver",
  input: z.object({
    id,
    version,
    inForce: id
      .nullable()
      .describe(
        "The plan in force as last read. If another has been published since, the request is refused",
      ),
  }),
  result: idResult,
  async run(input, tx) {
    await lockForPublishing(tx, { planId: input.id });
    if ((await lockPlan(tx, input.id, input.version)) === "published")
      throw new ConflictError("This plan is already in force.");
    const { classId, date } = await loadPlan(tx, input.id);
    if (classId === null) throw new InputError("This plan's train or class has been deleted.");
    await requireSafe(tx, [input.id]);
    if ((await plansInForce(tx, [{ classId, date }]))[0] !== input.inForce)
      throw new ConflictError(
        "Another plan has been published since you looked. Review the difference again.",
      );
    await requireSecondPerson(tx, [input.id]);
    await changeForce(tx, { publish: [input.id] });
    await auditPlan(tx, "published", input.id);
    return { id: input.id };
  },
});

export const withdrawPlan = command({
  summary:
    "Take a plan out of force. The plan for any day then holds, or else seats sell first come, first served",
  role: "approver",
  input: removal,
  result: removalResult,
  async run(input, tx) {
    await lockForPublishing(tx, { planId: input.id });
    if ((await lockPlan(tx, input.id)) !== "published") throw new ConflictError("This plan is not in force.");
    const plan = await loadPlan(tx, input.id);
    if ((await plansThatHaveLeft(tx, [plan.id])).size > 0)
      throw new ConflictError(`This plan cannot be withdrawn: its train left on ${plan.date}.`);
    const [usualId] = plan.date ? await plansInForce(tx, [{ classId: plan.classId!, date: null }]) : [];
    const effects = [
      usualId
        ? `Plan ${usualId}, for any day, will hold instead, cut to fit if the date has fewer seats.`
        : `${plan.date ? "This departure" : "Dates with no plan of their own"} will have no plan. Seats will sell first come, first served, within any limits of the date and of the saved policy.`,
      ...((await loadDateLimits(tx, plan.classId!)).has(plan.date ?? "")
        ? ["The limits kept for this date stay in force."]
        : []),
      "You can publish this plan again later.",
    ];
    if (input.dryRun) return { effects };
    await changeForce(tx, { withdraw: [plan.id] });
    await auditPlan(tx, "withdrew", plan.id);
    return { effects };
  },
});
