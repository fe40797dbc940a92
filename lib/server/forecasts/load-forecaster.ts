import type { z } from "zod";
import { entryOf } from "@/lib/collections";
import { adjust, adjustedTickets, type Adjustment } from "@/lib/demand/forecasting/adjust";
import { borrow, type Borrowed, type ForecastLine } from "@/lib/demand/forecasting/borrow";
import {
  fitForecast,
  type DayForecast,
  type Forecast,
  type ForecastOptions,
} from "@/lib/demand/forecasting/forecast";
import { forecastWarnings } from "@/lib/demand/forecasting/forecast-warnings";
import type { CalendarEvent } from "@/lib/demand/history/events";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { summariseSoldOut, type SoldOutSummary } from "@/lib/demand/history/summarise-sold-out";
import { findNamed } from "@/lib/rail/network/former-names";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { borrowingResult } from "@/lib/schemas/results/forecasts";
import { select, type Store } from "../db/database";
import { remembered } from "../db/remember";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadHistory } from "../demand/history";
import { loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { loadSalesLimits } from "./sales-limits";

export interface StoredAdjustment extends Adjustment {
  id: number;
}

/** What is known of a class's coming days, from the days before some date. */
export interface ClassForecast {
  own: Forecast;
  borrowed: Borrowed;
  /** The name of the train that it borrows from, if it does. */
  lender: string | null;
  /** It has neither history nor anything to borrow. */
  isEmpty: boolean;
  soldOut: SoldOutSummary[];
  adjustmentsOn: (date: string) => StoredAdjustment[];
  eventOn: Forecast["eventOn"];
  warningsOn: (dates: string[]) => string[];
  /** With what is borrowed, and the planner's adjustments. */
  on: (date: string) => DayForecast;
}

export interface Forecaster {
  adjustments: StoredAdjustment[];
  borrowing: z.output<typeof borrowingResult> | null;
  before: (date: string) => ClassForecast;
}

/** A train's own events, or those of all trains. The latest comes first. */
function selectEvents(store: Store, trainId: number | null): Promise<CalendarEvent[]> {
  return select<CalendarEvent>(
    store,
    `SELECT name, first::text, last::text, percent, "trainId" IS NOT NULL AS "isOwn" FROM "Event"
     WHERE "trainId" = $1 OR $1 IS NULL AND "trainId" IS NULL ORDER BY id DESC`,
    [trainId],
  );
}

/** The calendar, seats and quotas with which a class's history is read. */
export async function loadForecastOptions(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  datedSeats: ReadonlyMap<string, number>,
): Promise<ForecastOptions> {
  const general = await remembered(store, "events", "all trains", () => selectEvents(store, null));
  const own = await remembered(store, "own events", train.id, () => selectEvents(store, train.id));
  const events = general.concat(own);
  return { events, ...(await loadSalesLimits(store, train, trainClass, datedSeats)) };
}

/** Fits when first asked, and once for all the dates that have the same days before them. */
async function lineBefore(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  history: readonly SalesDay[],
  datedSeats: ReadonlyMap<string, number>,
): Promise<(date: string) => ForecastLine> {
  const options = await loadForecastOptions(store, train, trainClass, datedSeats);
  const tickets = ticketsOf(train.stops);
  let latest: { count: number; line: ForecastLine } | undefined;
  return (date) => {
    const count = history.findLastIndex((day) => day.date! < date) + 1;
    if (latest?.count !== count) {
      const forecast = fitForecast(tickets, history.slice(0, count), options);
      latest = { count, line: { stops: train.stops, tickets, forecast } };
    }
    return latest.line;
  };
}

/** The similar train's class that has or had the same name, or else its first. */
async function loadLender(
  store: Store,
  trainId: number,
  { name, formerNames = [] }: StoredClass,
): Promise<{ name: string; before: (date: string) => ForecastLine }> {
  const train = await loadTrain(store, trainId);
  const trainClass =
    [name, ...formerNames].map((known) => findNamed(train.classes, known)).find(Boolean) ?? train.classes[0]!;
  const history = await loadHistory(store, trainClass.id, train.stops, {});
  const datedSeats = await loadDatedSeats(store, trainClass.id);
  return { name: train.name, before: await lineBefore(store, train, trainClass, history, datedSeats) };
}

export async function loadForecaster(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  history: readonly SalesDay[],
  datedSeats: ReadonlyMap<string, number>,
): Promise<Forecaster> {
  const adjustments = await select<StoredAdjustment>(
    store,
    `SELECT id, first::text, last::text, origin, destination, kind, amount, note FROM "Adjustment" WHERE "classId" = $1 ORDER BY id`,
    [trainClass.id],
  );
  const [stored = null] = await remembered(store, "borrowing", train.id, () =>
    select(store, `SELECT * FROM "Borrowing" WHERE "trainId" = $1`, [train.id]),
  );
  const borrowing = borrowingResult.nullable().parse(stored);
  const ownBefore = await lineBefore(store, train, trainClass, history, datedSeats);
  const lender = borrowing?.similarTrainId
    ? await loadLender(store, borrowing.similarTrainId, trainClass)
    : null;
  const likeness = {
    stops: new Map(borrowing?.stops.map(({ station, like }) => [station, like])),
    percent: borrowing?.percent ?? 100,
  };
  const adjustmentsOn = (date: string): StoredAdjustment[] =>
    adjustments.filter(({ first, last }) => first <= date && date <= last);
  const adjusted = new Map<Adjustment, number[]>();

  function classForecastOf(own: ForecastLine, similar: ForecastLine | undefined): ClassForecast {
    const { tickets, forecast } = own;
    const borrowed = borrow(own, { ...likeness, train: similar });
    const soldOut = summariseSoldOut(tickets.length, forecast.days);
    const eventOn: ClassForecast["eventOn"] = (date) =>
      forecast.eventOn(date) ?? similar?.forecast.eventOn(date);
    return {
      own: forecast,
      borrowed,
      lender: lender && borrowed.tickets.length > 0 ? lender.name : null,
      isEmpty: forecast.days.length === 0 && borrowed.tickets.length === 0,
      soldOut,
      adjustmentsOn,
      eventOn,
      warningsOn: (dates) =>
        forecastWarnings(own, { soldOut, events: dates.map(eventOn), unknown: borrowed.unknown }),
      on(date) {
        const result = borrowed.on(date);
        for (const change of adjustmentsOn(date))
          adjust(
            result,
            entryOf(adjusted, change, () => adjustedTickets(train.stops, tickets, change)),
            change,
          );
        return result;
      },
    };
  }

  let latest:
    { own: ForecastLine; similar: ForecastLine | undefined; classForecast: ClassForecast } | undefined;
  return {
    adjustments,
    borrowing,
    before(date) {
      const [own, similar] = [ownBefore(date), lender?.before(date)];
      if (latest?.own !== own || latest.similar !== similar)
        latest = { own, similar, classForecast: classForecastOf(own, similar) };
      return latest.classForecast;
    },
  };
}
