import { z } from "zod";
import type { Stop } from "@/lib/rail/line";
import { stationPair, ticketsOf } from "@/lib/rail/tickets";
import { MAX_TICKETS, name, seatCount } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { audit } from "../access/audit";
import { requireOnePerTicket } from "../demand/demand-operations";
import { classNamed, loadTrain } from "../network/trains";
import { command } from "../operation";

/** In this form, quotas outlast a change of stops. */
export function byStationPair(stops: readonly Stop[], quotas: readonly number[]): Record<string, number> {
  return Object.fromEntries(
    ticketsOf(stops).map((ticket, index) => [stationPair(stops, ticket), quotas[index]!]),
  );
}

export const saveCurrentQuotas = command({
  summary:
    "Keep the quotas that the operator sets outside RailQuota, in ticket order, to compare with the rules; null removes them",
  input: trainClassSchema.extend({
    name: name.default("the upload"),
    quotas: z.array(seatCount).max(MAX_TICKETS).nullable(),
  }),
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
