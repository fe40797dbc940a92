import { entryOf, zeros } from "@/lib/collections";
import { tripCurves, type TripCurves } from "@/lib/demand/bookings/trip-curves";
import { correctSales, type CorrectedDay } from "@/lib/demand/history/correct-sales";
import type { DatedSales } from "@/lib/demand/history/sales-day";
import { earnedBy, type Earned, type GainDraws } from "@/lib/demand/sales/earned";
import { pastCarried, type Carried } from "@/lib/demand/standing/carriage";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { controlsByPair } from "@/lib/rail/controls/carry-controls";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { inputsByPair } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { isFirstCome } from "@/lib/rail/policy/selling";
import type { Snapshot } from "../db/database";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadBookedDays, loadHistory } from "../demand/history";
import { loadSalesLimits } from "../forecasts/sales-limits";
import { stopsHash, ticketCarrier } from "../network/revisions";
import type { StoredClass, StoredTrain } from "../network/trains";
import { loadEditedCurve } from "../policies/booking-curves";
import { findPlannedDays, loadPlannedDays, type PlannedDay } from "../stored-plans/planned-days";

export interface PastFigures extends Partial<Carried> {
  /** Only if it had a plan for its date. Both are by that plan's boarding stops. */
  earned?: { draws: GainDraws; refused: number[] };
}

/** For a class's departures that have left, on some dates in order. None needs a forecast: a plan has kept its own. */
export async function loadPast(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: readonly string[],
): Promise<(date: string, limited: Planning, hadPlan: boolean) => Promise<PastFigures>> {
  const { stops } = train;
  const classId = trainClass.id;
  const history = (await loadHistory(store, classId, stops, {})) as DatedSales[];
  const limits = await loadSalesLimits(store, train, trainClass, await loadDatedSeats(store, classId));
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

  return async (date, limited, hadPlan) => {
    const place = history.findIndex((day) => day.date === date);
    if (place < 0) return {};
    const sales = Array.from(history[place]!.passengers, (count) => count || 0);
    const day = planned.find(({ plan }) => plan.date === date);
    if (!day) {
      const seats = [...limits.seatsOn!(date)];
      if (seats.length === 0) return {};
      corrected ??= correctSales(ticketsOf(stops), history, limits);
      const demand = Array.from(corrected[place]!.demand, (count) => count || 0);
      return pastCarried(limited, { seats, onSale: seats, sales, demand, isPlanned: hadPlan });
    }
    const { inputs, controls } = day.plan;
    const earned = estimate(
      day,
      await entryOf(curves, stopsHash(inputs.stops), () => loadCurves(inputs.stops)),
    );
    // The route may have been edited since.
    const [seats, onSale] = [inputs.seats, controls.seatsOnSale].map((own) =>
      carrySeats(stationsOf(inputs.stops), own, stationsOf(stops)),
    );
    const [demand, firstCome] = [earned.demand, earned.firstCome].map((own) =>
      onOtherStops(inputs.stops, own, stops),
    );
    return {
      ...(await pastCarried(limited, {
        seats: seats!,
        onSale: onSale!,
        sales,
        demand: demand!,
        firstCome,
        isPlanned: true,
      })),
      earned: { draws: earned.draws, refused: refusedByStop(day, earned) },
    };
  };
}

function onOtherStops(
  oldStops: readonly Stop[],
  byPair: readonly number[],
  stops: readonly Stop[],
): number[] {
  const [pairAt, carried] = [ticketCarrier(oldStops, stops), zeros(ticketsOf(stops).length)];
  ticketsOf(oldStops).forEach(({ from, to }, pair) => {
    if (pairAt(from, to) >= 0) carried[pairAt(from, to)]! += byPair[pair]!;
  });
  return carried;
}

function refusedByStop({ plan: { inputs }, sales }: PlannedDay, { demand }: Earned): number[] {
  const refused = zeros(inputs.seats.length);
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
