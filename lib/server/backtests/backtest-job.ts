import { setImmediate } from "node:timers/promises";
import type { z } from "zod";
import { backtest } from "@/lib/demand/backtest/backtest";
import { trainHistory, type TrainHistory } from "@/lib/demand/backtest/train-history";
import { LEARNED_DEPARTURES } from "@/lib/demand/bookings/trip-curves";
import { pairKey } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { backtestSchema, type BacktestRequest } from "@/lib/schemas/policies";
import { reportOfBacktest, type StoredBacktest } from "@/lib/schemas/results/backtests";
import { addDays } from "@/lib/service-date";
import { loadBucketed } from "../buckets/buckets";
import { store, transaction, type Store } from "../db/database";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadBookedDays, loadHistory } from "../demand/history";
import { loadFares } from "../fares/fares";
import { loadForecastOptions } from "../forecasts/load-forecaster";
import { classNamed, loadTrain, loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import { loadBookingCurve, loadEditedCurve } from "../policies/booking-curves";
import { loadPolicies } from "../policies/load-policies";
import type { JobRun } from "../queue/run-job";

const requestSchema = backtestSchema.required({ from: true });
type Request = z.output<typeof requestSchema>;

interface Subject {
  train: StoredTrain;
  trainClass: StoredClass;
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

async function historyOf(
  via: Store,
  { train, trainClass }: Subject,
  request: Request,
): Promise<TrainHistory> {
  const { stops } = train;
  const { id } = trainClass;
  const history = await loadHistory(via, id, stops, { to: request.to });
  const replayed = history.filter(({ date }) => date! >= addDays(request.from, -request.leadDays)).length;
  const booked =
    request.order === "as-booked"
      ? await loadBookedDays(via, id, stops, request.to, LEARNED_DEPARTURES + replayed)
      : [];
  const days = [...new Map([...history, ...booked].map((day) => [day.date, day])).values()];
  const datedSeats = await loadDatedSeats(via, id);
  const forecastOptions = await loadForecastOptions(via, train, trainClass, datedSeats);
  const { points } = await loadBookingCurve(via, id, addDays(request.from, -request.leadDays));
  const own = (await loadPolicies(via, [id])).get(id);
  const { parameters, limits } = own ?? NO_TERMS;
  return trainHistory({
    train: train.name,
    className: trainClass.name,
    stops,
    fares: await loadFares(via, train, trainClass.name),
    bucketed: await loadBucketed(via, id, stops),
    days,
    seatsOn(date) {
      const seats = request.seats ?? datedSeats.get(date);
      return seats === undefined ? trainClass.seats : sameSeats(stops, seats);
    },
    forecastOptions,
    curve: points,
    editedCurve: await loadEditedCurve(via, id),
    shared: { parameters, limits },
    own,
  });
}

export async function runBacktest(input: unknown, job: JobRun): Promise<StoredBacktest> {
  const request = requestSchema.parse(input);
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
  const report = reportOfBacktest(result);
  return {
    ...request,
    ...report,
    trains: report.trains.map((train) => ({ ...train, ...ids.get(pairKey(train.train, train.className))! })),
  };
}
