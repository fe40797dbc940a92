import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import type { Allocation } from "@/lib/rail/allocate/allocation";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { controlsOf } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { totalsByPair } from "@/lib/rail/network/buckets";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import { daysBetween } from "@/lib/service-date";
import type { Sale } from "../departure/class-record";
import { departureOf } from "../departure/departure";
import { recordAsOf, type RecordedClass } from "../departure/record-as-of";
import { ASSUMED_CURVES_NOTE } from "../forecasting/on-sale";

export interface ControlledDeparture {
  date: string;
  planning: Planning;
  allocation: Allocation;
}

/**
 * Plans a class's departures, to sell from the start of the day `asOf`, knowing only what is dated before it. A departure
 * with no bookings given is planned on its whole forecast.
 */
export async function controlClass(
  recorded: RecordedClass,
  policy: Policy & Terms,
  asOf: string,
  dates: readonly string[],
): Promise<{ departures: ControlledDeparture[]; notes: string[] }> {
  if (dates[0]! < asOf)
    throw new InputError(
      `the departure of ${dates[0]} has left by ${asOf}, so it cannot be controlled from then`,
    );
  const record = recordAsOf(recorded, asOf);
  const notes = new Set(
    record.hasDemand ? [] : [`It has no history before ${asOf}, so no more demand is expected.`],
  );
  const departures: ControlledDeparture[] = [];
  for (const date of dates) {
    const [expected, sale] = [record.expectedOn(date), record.saleOn!(date)];
    async function plan(wasClosed?: Sale["wasClosed"]): Promise<ControlledDeparture> {
      const departure = departureOf(
        { ...record, expectedOn: () => expected, saleOn: () => sale && { ...sale, wasClosed } },
        date,
        asOf,
      );
      // What is printed holds on the day `asOf`, so a release applies even with nothing sold.
      const planning = planningOf({ ...departure.inputs, daysBefore: daysBetween(asOf, date) }, policy);
      planning.notes.push(...departure.notes);
      return { date, planning, allocation: await allocate(planning, policy.rule) };
    }
    // A file does not say which tickets have been closed, so the first plan learns from none of their bookings.
    const plain = await plan(sale?.sold.map(() => true));
    const learns = sale && expected.saleModel().weightsAt(sale.daysLeft).levels.some(Boolean);
    departures.push(learns ? await plan(pairsClosedBy(plain)) : plain);
    if (sale && expected.saleModel().curves.source === "assumed") notes.add(ASSUMED_CURVES_NOTE);
  }
  return { departures, notes: [...notes] };
}

/** The pairs that a plan stops or holds to a ceiling, which are taken to have been closed. */
function pairsClosedBy({ planning, allocation }: ControlledDeparture): readonly number[] {
  const { tickets, sold, terms } = planning;
  const controls = controlsOf(planning, allocation);
  const closed = stoppedTickets(tickets, controls, sold!).map((isStopped, ticket) =>
    Number(isStopped || (Boolean(terms.selling.ceilings) && controls.ceilings[ticket] !== Infinity)),
  );
  return totalsByPair(tickets, closed);
}
