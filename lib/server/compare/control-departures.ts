import { z } from "zod";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import { statedControls } from "@/lib/demand/sales/stated-controls";
import { fieldError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { runsOn } from "@/lib/rail/network/calendar";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { termsOf } from "@/lib/schemas/plan-settings";
import { policyChoiceFields } from "@/lib/schemas/policies";
import { controlResult } from "@/lib/schemas/results/bookings";
import { settingsSchema } from "@/lib/schemas/settings";
import { datesFrom } from "@/lib/service-date";
import { termsUnder } from "../departures/departure-terms";
import { loadStoredDepartures } from "../departures/load-departure";
import { requireLimitsFitSomeTrain } from "../network/fitting-limits";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";

export const controlDepartures = query({
  summary:
    "Get quotas and ceilings for a train's coming departures, from its history and its bookings so far. Nothing is stored",
  heavy: "computation",
  input: trainClassSchema.extend({
    from: serviceDate,
    days: z.int().min(1).max(MAX_FORECAST_DAYS).default(1),
    ...policyChoiceFields,
    settings: settingsSchema.default({}),
    explain: z.boolean().default(false).describe("Give each ticket's reason"),
  }),
  result: controlResult,
  async run({ from, days, settings, explain, ...input }, tx) {
    if (from < tx.clock.today) throw fieldError("from", `The departure of ${from} has left.`);
    const policy = chosenPolicy(input, termsOf(settings));
    const train = await loadTrain(tx, input.trainId);
    await requireLimitsFitSomeTrain(tx, policy, [train]);
    const dates = datesFrom(from, days).filter((day) => runsOn(train.calendar, day));
    const departures = await loadStoredDepartures(
      tx,
      train,
      classNamed(train, input.class),
      dates,
      {},
      { forPlanningOnly: true },
    );
    const items = [];
    for (const date of dates) {
      const departure = departures.on(date);
      const planning = planningOf(departure.inputs, termsUnder(departure, policy));
      const allocation = await allocate(planning, policy.rule);
      const controls = statedControls({ date, planning, allocation }, explain);
      items.push({ ...controls, notes: [...departure.notes, ...controls.notes] });
    }
    return { items };
  },
});
