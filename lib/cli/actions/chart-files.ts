import type { RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import { toCsv } from "@/lib/files/write/csv";
import { ruleQuotas, type QuotaSheet } from "@/lib/files/write/quota-table";
import { SEAT_TABLES, type SeatFile } from "@/lib/files/write/seat-tables";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import { chartPlan, describeUnseated, ridesOf } from "@/lib/rail/seating/chart-plan";
import { counted } from "@/lib/text";
import type { PlanningFlags } from "../flags/planning-flags";
import { columnsFor, inputsOf, loadDepartures, onDeparture } from "../input/load-departures";
import { loadPreviousSeats } from "../input/load-previous-seats";
import { departureName, print, warn } from "../output/print";

export type SeatsFlags = PlanningFlags & {
  coaches: string;
  rule: RuleId;
  previous?: string;
  file: SeatFile | "workbook";
};

export async function chartFiles({ rule, previous, file, ...flags }: SeatsFlags): Promise<void> {
  if (file === "workbook" && process.stdout.isTTY)
    throw new InputError("a workbook cannot be shown here. Send it to a file with >");
  const heldBy = previous === undefined ? undefined : await loadPreviousSeats(previous);
  const sheets: QuotaSheet[] = [];
  const departures = await loadDepartures(flags);
  for (const departure of departures) {
    const { stops, terms, coaches } = departure;
    if (!coaches) {
      warn(`${departureName(departure)} has no coaches, so it is left out.`);
      continue;
    }
    const sheet = await onDeparture(departure, async () => {
      const inputs = inputsOf(departure);
      const plan = await planDeparture(inputs, rule, terms);
      const rides = ridesOf(inputs, plan.outcome);
      const held = heldBy?.(departure, rides);
      const seatChart = await chartPlan(inputs, terms.limits, coaches, rides, held);
      if (held?.length === 0) plan.notes.push("The previous chart has none of its seats, so all are new.");
      else if (seatChart.moved !== null) plan.notes.push(`${counted(seatChart.moved, "seat")} moved.`);
      plan.notes.push(...describeUnseated(stops, seatChart));
      return { ...departure, ...plan, outcomes: [ruleQuotas(plan, plan.outcome)], seatChart };
    });
    sheets.push(sheet);
  }
  if (sheets.length === 0) throw new InputError(`${flags.coaches} gives no coaches to the trains asked for`);

  if (file === "workbook")
    return print((await import("@/lib/files/write/quota-workbook")).quotaWorkbook(sheets));
  const { header, rows } = SEAT_TABLES[file];
  const columns = columnsFor(departures);
  await print(toCsv([header([], columns)]));
  for (const sheet of sheets) await print(toCsv(rows(sheet, columns)));
}
