import { sum } from "@/lib/collections";
import { describeStrays, isSilent } from "@/lib/demand/bookings/word-of-sales";
import { departureOf, type Departure } from "@/lib/demand/departure/departure";
import { ASSUMED_CURVES_NOTE } from "@/lib/demand/forecasting/on-sale";
import { fieldError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import { sameSeats } from "@/lib/rail/network/train";
import type { Scenario, SourceChoice } from "@/lib/schemas/compare";
import type { Provenance } from "@/lib/schemas/results/compare";
import type { StoredBookings } from "../bookings/load-bookings";
import type { Snapshot } from "../db/database";
import { loadFares } from "../fares/fares";
import { classNamed, loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { loadExpected } from "./expected-demand";
import { loadRecord, type StoredRecord } from "./load-record";

/** A departure of a stored train. */
export interface StoredDeparture extends Departure {
  train: StoredTrain;
  trainClass: StoredClass;
  provenance: Provenance;
}

export interface Departures {
  /** Without demand or fares. */
  record: StoredRecord;
  dates: readonly (string | undefined)[];
  /** For one of the dates that were asked for. Throws an InputError if it lacks demand or seats. */
  on: (date: string | undefined) => StoredDeparture;
}

export async function loadScenario(
  store: Snapshot,
  scenario: Omit<Scenario, "settings">,
): Promise<StoredDeparture> {
  const train = await loadTrain(store, scenario.trainId);
  return (
    await loadStoredDepartures(store, train, classNamed(train, scenario.class), [scenario.date], scenario)
  ).on(scenario.date);
}

/** Reads a class's record once, for some dates, where undefined is a usual day. */
export async function loadStoredDepartures(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: readonly (string | undefined)[],
  choice: Omit<SourceChoice, "date"> = {},
  { forPlanningOnly = false } = {},
): Promise<Departures> {
  const bare = await loadRecord(
    store,
    train,
    trainClass,
    dates.filter((date) => date !== undefined),
  );
  const expectedOn = await loadExpected(store, bare, dates, choice, forPlanningOnly);
  const whatIf = choice.seats === undefined ? undefined : sameSeats(train.stops, choice.seats);
  const record = {
    ...bare,
    expectedOn,
    fares: await loadFares(store, train, trainClass.name),
    ...(whatIf && { seatsOn: () => whatIf }),
  };
  const { today } = store.clock;

  function on(date: string | undefined): StoredDeparture {
    const expected = expectedOn(date);
    const seatsFrom = whatIf ? "what-if" : bare.datedSeats.has(date!) ? "date" : "train";
    if (seatsFrom === "train" && trainClass.seats.length === 0)
      throw fieldError("seats", `Train ${train.name} has no seats yet. Set them, or give a number to try.`);
    const departure = departureOf({ ...record, expectedOn: () => expected }, date, today);
    const booked = bare.bookings.get(date!);
    const bookings = booked && bookingFactsOf(departure, booked);
    const notes = [
      ...expected.notes,
      ...(bookings ? bookingNotes(bookings, booked, today) : []),
      ...departure.notes,
      seatsFrom === "date" &&
        bare.datedSeats.get(date!) === 0 &&
        `The seats by date give this train no seats on ${date}.`,
      date !== undefined &&
        !runsOn(train.calendar, date) &&
        `By its operating days, this train does not run on ${date}.`,
    ];
    return {
      ...departure,
      train,
      trainClass,
      provenance: {
        date,
        ...expected.provenance,
        ...(bookings && { bookings }),
        seats: choice.seats,
        seatsFrom,
      },
      notes: notes.filter((note) => note !== false),
    };
  }
  return { record: bare, dates, on };
}

type BookingFacts = NonNullable<Provenance["bookings"]>;

function bookingFactsOf({ inputs, sale, expected }: Departure, { heardOn }: StoredBookings): BookingFacts {
  return {
    sold: sum(sale!.sold),
    waitlisted: sum(sale!.waitlisted),
    daysBefore: inputs.daysBefore!,
    heardOn,
    curves: expected.saleModel().curves.source,
    ...(inputs.strays && { strays: inputs.strays }),
  };
}

function bookingNotes(
  { curves, heardOn }: BookingFacts,
  { strays }: StoredBookings,
  today: string,
): (string | false)[] {
  return [
    curves === "assumed" && ASSUMED_CURVES_NOTE,
    isSilent(heardOn, today) &&
      `Its bookings were last heard of on ${heardOn}. What has been sold since is not known.`,
    strays !== undefined && describeStrays(strays.tickets),
  ];
}
