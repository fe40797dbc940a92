import { z } from "zod";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, name, seatCount } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { doneResult } from "@/lib/schemas/results/common";
import { requireOnePerTicket } from "../typed-figures/typed-cells";
import { classNamed, loadTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { byStationPair } from "../stored-plans/current-quotas";

export const saveCurrentQuotas = command({
  summary:
    "Keep the quotas that the operator sets outside RailQuota, in ticket order, to compare with the rules; null removes them",
  input: trainClassSchema.extend({
    name: name.default("the upload"),
    quotas: z.array(seatCount).max(MAX_TICKETS).nullable(),
  }),
  result: doneResult,
  async run(input, tx) {
    const train = await loadTrain(tx, input.trainId);
    const where = { classId: classNamed(train, input.class).id };
    if (input.quotas) {
      requireOnePerTicket(input.quotas, ticketsOf(train.stops));
      const data = { ...where, fileName: input.name, quotas: byStationPair(train.stops, input.quotas) };
      await tx.db.currentQuotas.upsert({ where, create: data, update: data });
    } else await tx.db.currentQuotas.deleteMany({ where });
    await audit(
      tx,
      input.quotas ? "saved" : "deleted",
      `the current quotas of ${train.name} ${input.class ?? ""}`.trim(),
    );
    return {};
  },
});
