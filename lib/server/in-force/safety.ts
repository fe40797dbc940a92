import { entryOf } from "@/lib/collections";
import { limitsNotKept } from "@/lib/rail/controls/limits-not-kept";
import { resolveLimits, salesOf, sellableSeats } from "@/lib/rail/limits/resolve-limits";
import { withSales } from "@/lib/rail/limits/with-sales";
import { isCancelled } from "@/lib/rail/network/calendar";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { segmentName, sellAlike } from "@/lib/rail/network/line";
import { layLimits, type DateLimits } from "@/lib/rail/policy/date-limits";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import type { PlanSummary } from "@/lib/schemas/results/plans";
import { counted, listedFew } from "@/lib/text";
import type { Snapshot, Store } from "../db/database";
import { loadDatedSeats, seatsOn } from "../demand/dated-seats";
import { loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { loadDateLimits } from "../stored-plans/date-limits";
import { plansThatHaveLeft } from "../stored-plans/find-plans";
import type { StoredPlan } from "../stored-plans/stored-plan";

const NAMED_LIMITS = 3;

/** What a plan is checked against before it comes into force. */
interface ClassToday {
  train: StoredTrain;
  trainClass: StoredClass;
  datedSeats: Map<string, number>;
  dateLimits: Map<string, DateLimits>;
}

/** Why a plan must not come into force today, if there is a reason. */
export type SafetyCheck = (plan: StoredPlan) => Promise<string | undefined>;

/** It loads each class once, however many of its plans are checked. */
export function safetyCheck(store: Snapshot): SafetyCheck {
  const classes = new Map<number, Promise<ClassToday>>();
  const classOf = ({ trainId, classId }: StoredPlan): Promise<ClassToday> =>
    entryOf(classes, classId!, () => loadClassToday(store, trainId!, classId!));

  return async (plan) => {
    const { date } = plan;
    const { today } = store.clock;
    if (plan.classId === null) return "its train or class has been deleted";
    const facts = await classOf(plan);
    const { train } = facts;
    if (date && date < today && (await plansThatHaveLeft(store, [plan.id])).size > 0)
      return `its train left on ${date}`;
    if (!sellAlike(plan.inputs.stops, train.stops)) return "the train's stops have changed since it was made";
    if (date && isCancelled(train.calendar, date, today)) return `the train does not run on ${date}`;
    const excess = excessOn(plan, facts, date);
    if (excess) return excess;
    // A plan that has been in force may come back, and is then held to those limits.
    const broken = plan.status === "draft" ? limitsNotKeptBy(plan, facts.dateLimits.get(date!)) : [];
    return broken.length > 0
      ? `it does not allow for ${listedFew(broken, NAMED_LIMITS, "other limit")}, which its departure now keeps`
      : undefined;
  };
}

/** The limits kept for its date that a plan does not keep. A draft's own count before those. */
export function limitsNotKeptBy(plan: StoredPlan, kept: DateLimits | undefined): string[] {
  if (!kept) return [];
  const { inputs, terms, controls } = plan;
  const { limits, sold } = plan.status === "draft" ? layLimits(kept, plan.dateLimits) : kept;
  const wanted = { ...NO_TERMS, sold, limits: { overbooking: terms.limits.overbooking, ...limits } };
  const tickets = ticketsIn(inputs);
  const unsold = resolveLimits(inputs, tickets, wanted, []);
  const sales = salesOf(inputs, tickets, wanted, []);
  return limitsNotKept(
    inputs.stops,
    tickets,
    controls,
    sales ? withSales(inputs, tickets, unsold, sales, []) : unsold,
  );
}

async function loadClassToday(store: Store, trainId: number, classId: number): Promise<ClassToday> {
  const train = await loadTrain(store, trainId);

  return {
    train,
    trainClass: train.classes.find(({ id }) => id === classId)!,
    datedSeats: await loadDatedSeats(store, classId),
    dateLimits: await loadDateLimits(store, classId),
  };
}

/** Today's seats, with the plan's own blocked seats and overbooking allowance, are the most that it may put on sale. */
function excessOn(
  { inputs, terms, controls }: StoredPlan,
  { train, trainClass, datedSeats }: ClassToday,
  date: string | null,
): string | undefined {
  const seats = seatsOn(train, trainClass, datedSeats, date);
  if (seats.length === 0) return "the train has no seats yet, so nothing shows that it fits";
  const sellable = sellableSeats({ ...inputs, seats }, terms.limits);
  const segment = controls.seatsOnSale.findIndex((onSale, position) => onSale > sellable[position]!);
  if (segment < 0) return undefined;
  const allowed =
    sellable[segment] === seats[segment] ? "" : `, which allow ${sellable[segment]!.toLocaleString("en-GB")}`;
  return `it puts ${counted(controls.seatsOnSale[segment]!, "seat")} on sale on ${segmentName(train.stops, segment)}, but the train has ${seats[segment]!.toLocaleString("en-GB")}${date ? ` on ${date}` : ""}${allowed}`;
}

export function planLabel({
  trainName,
  className,
  date,
}: Pick<PlanSummary, "trainName" | "className" | "date">): string {
  return [trainName, className, date].filter(Boolean).join(", ");
}
