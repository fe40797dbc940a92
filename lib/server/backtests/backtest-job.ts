import { setImmediate } from "node:timers/promises";
import { backtest } from "@/lib/demand/backtest/backtest";
import type { Backtest, PastDay, TrainHistory, TrainResult } from "@/lib/demand/backtest/vocabulary";
import { fitForecast } from "@/lib/demand/forecast";
import { addDays } from "@/lib/rail/service-date";
import { pairKey, ticketsOf } from "@/lib/rail/tickets";
import { sameSeats } from "@/lib/rail/train";
import type { BacktestRequest } from "@/lib/schemas/policies";
import { store, transaction, type Store } from "../database";
import { loadDatedSeats, loadHistory } from "../demand/history";
import { loadFares } from "../fares/fares";
import { loadForecastOptions } from "../forecasts/load-forecaster";
import type { JobRun } from "../jobs/run-job";
import { classNamed, loadTrain, loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import { loadBookingCurve } from "../policies/booking-curves";
import { loadPolicies } from "../policies/load-policies";

type Request = BacktestRequest & { from: string };

interface Subject {
  train: StoredTrain;
  trainClass: StoredClass;
}

export interface StoredBacktest extends Backtest {
  /** The seats on every segment, if they were set by hand. */
  seats?: number;
  trains: (TrainResult & { trainId: number; classId: number })[];
}

export async function subjectsOf(
  via: Store,
  request: Pick<BacktestRequest, "trainId" | "class">,
): Promise<Subject[]> {
  const trains = request.trainId ? [await loadTrain(via, request.trainId)] : await loadTrains(via);
  return trains.flatMap((train) =>
    (request.class === undefined ? train.classes : [classNamed(train, request.class)]).map((trainClass) => ({
      train,
      trainClass,
    })),
  );
}

/** The planner's adjustments are left out of the forecasts, since they may have been made after the event. */
async function historyOf(
  via: Store,
  { train, trainClass }: Subject,
  request: Request,
): Promise<TrainHistory> {
  const { stops } = train;
  const { id } = trainClass;
  const days = (await loadHistory(via, id, stops, { to: request.to })) as PastDay[];
  const datedSeats = await loadDatedSeats(via, id);
  const forecastOptions = await loadForecastOptions(via, train, trainClass, days, datedSeats);
  const { points } = await loadBookingCurve(via, id, addDays(request.from, -request.leadDays));
  const own = (await loadPolicies(via, [id])).get(id);
  const tickets = ticketsOf(stops);
  return {
    train: train.name,
    className: trainClass.name,
    stops,
    fares: await loadFares(via, train, trainClass.name),
    days,
    seatsOn(date) {
      const seats = request.seats ?? datedSeats.get(date);
      return seats === undefined ? trainClass.seats : sameSeats(stops, seats);
    },
    forecastFrom: (known) => fitForecast(tickets, known, forecastOptions),
    curveFrom: () => points,
    settings: own?.settings ?? {},
    own,
  };
}

export async function runBacktest(request: Request, job: JobRun): Promise<StoredBacktest> {
  const subjects = await subjectsOf(store(), request);
  async function* histories(): AsyncGenerator<TrainHistory> {
    for (const subject of subjects)
      yield await transaction((tx) => historyOf(tx, subject, request), { snapshot: true });
  }
  const result = await backtest(
    { size: subjects.length, histories: histories() },
    request,
    (share, stage) => {
      job.progress(share, stage);
      // Lets the report of progress go out, and word of a cancellation come back.
      return setImmediate();
    },
  );
  const ids = new Map(
    subjects.map(({ train, trainClass }) => [
      pairKey(train.name, trainClass.name),
      { trainId: train.id, classId: trainClass.id },
    ]),
  );
  return {
    ...result,
    trains: result.trains.map((train) => ({ ...train, ...ids.get(pairKey(train.train, train.className))! })),
  };
}
