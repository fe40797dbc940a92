import { entryOf } from "@/lib/collections";
import { tripCurves, type TripCurves } from "@/lib/demand/bookings/trip-curves";
import { correctSales, type CorrectedDay } from "@/lib/demand/history/correct-sales";
import type { DatedSales } from "@/lib/demand/history/sales-day";
import { earnedBy, type Earned, type GainDraws } from "@/lib/demand/sales/earned";
import { pastCarriage, type Carriage } from "@/lib/demand/standing/carriage";
import { planningOf } from "@/lib/rail/allocate/planning";
import { controlsByPair } from "@/lib/rail/controls/carry-controls";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { sellAlike, type Stop } from "@/lib/rail/network/line";
import { inputsByPair } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { isFirstCome } from "@/lib/rail/policy/selling";
import type { Snapshot } from "../db/database";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadBookedDays, loadHistory } from "../demand/history";
import { loadFares } from "../fares/fares";
import { loadSalesLimits } from "../forecasts/sales-limits";
import { stopsHash } from "../network/revisions";
import type { StoredClass, StoredTrain } from "../network/trains";
import { loadEditedCurve } from "../policies/booking-curves";
import { findPlannedDays, loadPlannedDays, type PlannedDay } from "../stored-plans/planned-days";

export interface PastFigures {
  carriage: Carriage | null;
  /** Only if it had a plan for its date. Both are by that plan's boarding stops. */
  earned?: { draws: GainDraws; refused: number[] };
}

/** For a class's departures that have left, on some dates in order. None needs a forecast: a plan has kept its own. */
export async function loadPast(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: readonly string[],
): Promise<(date: string) => Promise<PastFigures>> {
  const { stops } = train;
  const classId = trainClass.id;
  const history = (await loadHistory(store, classId, stops, {})) as DatedSales[];
  const limits = await loadSalesLimits(store, train, trainClass, await loadDatedSeats(store, classId));
  const fares = await loadFares(store, train, trainClass.name);
  const items = await findPlannedDays(store, { classId, from: dates[0]!, to: dates.at(-1)! });
  const planned = await loadPlannedDays(
    store,
    items.filter(({ date }) => dates.includes(date!)),
    { withVariance: true },
  );
  const curves = new Map<string, Promise<TripCurves>>();
  const loadCurves = async (on: readonly Stop[]): Promise<TripCurves> =>
    tripCurves(
      on,
      ticketsOf(on),
      await loadBookedDays(store, classId, on),
      await loadEditedCurve(store, classId),
    );
  let corrected: CorrectedDay[] | undefined;

  return async (date) => {
    const place = history.findIndex((day) => day.date === date);
    if (place < 0) return { carriage: null };
    const day = planned.find(({ plan }) => plan.date === date);
    const inputs = day?.plan.inputs;
    const earned =
      day && estimate(day, await entryOf(curves, stopsHash(inputs!.stops), () => loadCurves(inputs!.stops)));
    const sales = Array.from(history[place]!.passengers, (count) => count || 0);
    const figures = earned && { earned: { draws: earned.draws, refused: refusedByStop(day, earned) } };
    if (earned && sellAlike(inputs!.stops, stops)) {
      const [{ seats }, onSale] = [inputs!, day.plan.controls.seatsOnSale];
      return { ...figures, carriage: await pastCarriage({ ...earned, stops, seats, onSale, fares, sales }) };
    }
    const seats = [...limits.seatsOn!(date)];
    if (seats.length === 0) return { ...figures, carriage: null };
    corrected ??= correctSales(ticketsOf(stops), history, limits);
    const demand = Array.from(corrected[place]!.demand, (count) => count || 0);
    return {
      ...figures,
      carriage: await pastCarriage({ stops, seats, onSale: seats, fares, sales, demand }),
    };
  };
}

function refusedByStop({ plan: { inputs }, sales }: PlannedDay, { demand }: Earned): number[] {
  const refused = inputs.seats.map(() => 0);
  ticketsOf(inputs.stops).forEach(
    ({ from }, pair) => (refused[from]! += demand[pair]! - Math.round(sales!.passengers[pair]! || 0)),
  );
  return refused.map((count) => Number(count.toFixed(2)));
}

function estimate({ plan, first, sales }: PlannedDay, curves: TripCurves): Earned {
  const { parameters, limits, selling } = plan.terms;
  const [demand, variance, sold] = [first.inputs.demand, first.inputs.variance, first.inputs.sold].map(
    (byTicket) => byTicket && [...totalsByPair(ticketsIn(first.inputs), byTicket)],
  ) as [number[], number[]?, number[]?];
  const [{ stops, seats }, { fares }] = [plan.inputs, inputsByPair(plan.inputs)];
  const terms = { ...NO_TERMS, parameters: { farePerKm: parameters.farePerKm }, limits };
  const forecast = {
    ...planningOf({ stops, seats, fares, demand, variance }, terms, { lenient: true }),
    sold,
  };
  const earned = earnedBy(
    { forecast, controls: controlsByPair(plan.controls, plan.inputs), day: sales!, curves },
    plan.id,
  );
  // What was sold first come gains nothing on it, whatever the draws make of the order of booking.
  return isFirstCome(selling)
    ? { ...earned, firstCome: Array.from(sales!.passengers, (count) => count || 0), draws: null }
    : earned;
}
