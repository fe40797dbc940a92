import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import type { Allocation } from "@/lib/rail/allocate/allocation";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { controlsOf } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { totalsByPair } from "@/lib/rail/network/buckets";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import { daysBetween } from "@/lib/service-date";
import type { BookingCurve } from "../bookings/booking-curve";
import { bucketsOnSale } from "../bookings/bucket-sales";
import { asHistory, bookedBefore, tallyBookings, type BookingEntry } from "../bookings/tally-bookings";
import { fitForecast, type DayForecast, type ForecastOptions } from "../forecasting/forecast";
import {
  ASSUMED_CURVES_NOTE,
  bookingsIn,
  fitSaleModel,
  type Bookings,
  type SaleModel,
} from "../forecasting/on-sale";
import { meanDemand, type DatedSales, type SalesDay } from "../history/sales-day";

/** One class of one train, with all that was ever recorded of it. */
export interface ClassRecord extends Pick<DepartureInputs, "stops" | "seats" | "fares"> {
  /** The tickets in their buckets, if there are any. All else here is by pair. */
  bucketed?: Ticket[];
  history: readonly SalesDay[];
  /** By date of departure. */
  bookings: ReadonlyMap<string, readonly BookingEntry[]>;
  forecastOptions: ForecastOptions;
  curve?: BookingCurve;
}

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
  record: ClassRecord,
  policy: Policy & Terms,
  asOf: string,
  dates: readonly string[],
): Promise<{ departures: ControlledDeparture[]; notes: string[] }> {
  const { stops, seats, fares, bucketed } = record;
  if (dates[0]! < asOf)
    throw new InputError(
      `the departure of ${dates[0]} has left by ${asOf}, so it cannot be controlled from then`,
    );
  const tickets = ticketsOf(stops);
  const split = inputSplitter(bucketed, fares);
  const entriesOn = (date: string): BookingEntry[] =>
    bookedBefore(asOf, date, record.bookings.get(date) ?? []);
  const tallyOn = (date: string): DatedSales | undefined => {
    const entries = entriesOn(date);
    return entries.length > 0 ? tallyBookings(date, tickets.length, entries) : undefined;
  };
  // The bookings of a departure that has left are its history, until its final sales are given.
  const final = record.history.filter((day): day is DatedSales => day.date !== null && day.date < asOf);
  const finalDates = new Set(final.map(({ date }) => date));
  const left = [...record.bookings.keys()]
    .filter((date) => date < asOf && !finalDates.has(date))
    .map((date) => asHistory(tallyOn(date)!));
  const history = [...final, ...left].sort((a, b) => a.date.localeCompare(b.date));

  const forecast = fitForecast(tickets, history, record.forecastOptions);
  const model = fitSaleModel(stops, tickets, history, forecast.trials, record.curve);
  const undated = record.history.find(({ date }) => date === null);
  const usual = history.length === 0 && undated ? meanDemand(tickets.length, [undated]) : undefined;
  const notes = new Set(
    history.length > 0 || usual ? [] : [`It has no history before ${asOf}, so no more demand is expected.`],
  );

  const departures: ControlledDeparture[] = [];
  for (const date of dates) {
    const daysBefore = daysBetween(asOf, date);
    const expected = usual ? { demand: usual, variance: usual } : forecast.on(date);
    async function plan(
      figures: Pick<DepartureInputs, "demand" | "variance" | "sold">,
    ): Promise<ControlledDeparture> {
      const onSale =
        bucketed &&
        figures.sold &&
        bucketsOnSale(bucketed, model.curves, daysBefore, figures.sold, entriesOn(date));
      const planning = planningOf(split({ stops, seats, fares, daysBefore, ...figures }, onSale), policy);
      planning.notes.push(...(onSale?.notes ?? []));
      return { date, planning, allocation: await allocate(planning, policy.rule) };
    }
    const booked = tallyOn(date);
    const departure = booked
      ? await planOnSale(model, expected, bookingsIn(booked), daysBefore, plan)
      : await plan(expected);
    if (booked && model.curves.source === "assumed") notes.add(ASSUMED_CURVES_NOTE);
    departures.push(departure);
  }
  return { departures, notes: [...notes] };
}

/** A file does not say which tickets have been closed. Those that a plan which learns nothing would hold to a ceiling are taken to have been. */
async function planOnSale(
  model: SaleModel,
  expected: DayForecast,
  bookings: Bookings,
  daysBefore: number,
  plan: (figures: ReturnType<SaleModel["demandOf"]>) => Promise<ControlledDeparture>,
): Promise<ControlledDeparture> {
  const plain = await plan(
    model.demandOf(expected, { ...bookings, wasClosed: bookings.sold.map(() => true) }, daysBefore),
  );
  if (!model.weightsAt(daysBefore).levels.some(Boolean)) return plain;
  const { tickets } = plain.planning;
  const controls = controlsOf(plain.planning, plain.allocation);
  const stopped = stoppedTickets(tickets, controls, plain.planning.sold!);
  const wasClosed = stopped.map(
    (isStopped, ticket) =>
      isStopped || (Boolean(plain.planning.terms.selling.ceilings) && controls.ceilings[ticket] !== Infinity),
  );
  return plan(
    model.demandOf(
      expected,
      { ...bookings, wasClosed: totalsByPair(tickets, wasClosed.map(Number)) },
      daysBefore,
    ),
  );
}
