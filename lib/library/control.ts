import { z } from "zod";
import type { RuleId } from "@/lib/claims/rules/registry";
import { groupBy } from "@/lib/collections";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { asHistory, tallyBookings, type BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import { controlClass } from "@/lib/demand/sales/control-class";
import { statedControls, type DepartureControls } from "@/lib/demand/sales/stated-controls";
import { fieldError } from "@/lib/errors";
import { MAX_PASSENGERS } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { name, serviceDate } from "@/lib/schemas/common";
import { parseInput } from "@/lib/schemas/parse-input";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { policyChoiceFields } from "@/lib/schemas/policies";
import { settingsSchema } from "@/lib/schemas/settings";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { inputsByPairOf, type Train } from "./train";

export type { DepartureControls };

/** Passengers on one ticket and one departure. They are negative for a cancellation. */
export interface Sale {
  date: string;
  origin: string;
  destination: string;
  passengers: number;
  waitlisted?: number;
  bookedOn?: string;
  /** For a booking on a train with buckets. */
  bucket?: string;
}

/** One class of one train, with its past and its sales so far. Its `tickets` give fares, and the usual demand where there is no history. */
export interface TrainOnSale extends Omit<Train, "tickets">, Partial<Pick<Train, "tickets">> {
  history: readonly Sale[];
  bookings: readonly Sale[];
}

/** Give an aim or a rule. Only what is dated before the day `asOf` is used. */
export interface ControlOptions {
  asOf: string;
  from: string;
  days?: number;
  aim?: "load" | "passengers" | "revenue" | "fair";
  rule?: RuleId;
  selling?: "quotas" | "ceilings" | "rigid" | "first-come";
  settings?: PlanSettings;
}

const salesSchema = z.array(
  z.strictObject({
    date: serviceDate,
    origin: name,
    destination: name,
    passengers: z.number().min(-MAX_PASSENGERS).max(MAX_PASSENGERS),
    waitlisted: z.number().min(0).max(MAX_PASSENGERS).default(0),
    bookedOn: serviceDate.optional(),
    bucket: name.optional(),
  }),
);
const optionsSchema = z.strictObject({
  asOf: serviceDate,
  from: serviceDate,
  days: z.int().min(1).max(MAX_FORECAST_DAYS).default(1),
  ...policyChoiceFields,
  settings: settingsSchema.default({}),
});

/** Quotas and ceilings for departures on sale, each with its reason. Call it again as bookings come. */
export async function controlTrain(
  { history, bookings, tickets = [], ...train }: TrainOnSale,
  options: ControlOptions,
): Promise<DepartureControls[]> {
  const { asOf, from, days, settings, ...choice } = parseInput(optionsSchema, options);
  const sales = parseInput(z.object({ history: salesSchema, bookings: salesSchema }), { history, bookings });
  const { demand, ...inputs } = inputsByPairOf({ ...train, tickets });
  const byPair = indexByPair(inputs.stops, ticketsOf(inputs.stops));

  function entriesByDate(list: keyof typeof sales): Map<string, BookingEntry[]> {
    const entries = sales[list].map(({ origin, destination, bookedOn, ...sale }, index) => {
      const ticket = byPair.get(pairKey(nameKey(origin), nameKey(destination)));
      if (ticket === undefined)
        throw fieldError(
          `${list}.${index}`,
          `${list}.${index}: ${origin} → ${destination} is not sold on these stops`,
        );
      return {
        ...sale,
        ticket,
        daysAhead: bookedOn ? Math.min(MAX_DAYS_BEFORE, Math.max(0, daysBetween(bookedOn, sale.date))) : null,
      };
    });
    return groupBy(entries, ({ date }) => date);
  }

  const past = [...entriesByDate("history")].map(([date, entries]) =>
    asHistory(tallyBookings(date, demand.length, entries)),
  );
  const usual = demand.some(Boolean) ? [{ date: null, passengers: Float64Array.from(demand) }] : [];
  const record = {
    ...inputs,
    history: [...past, ...usual],
    bookings: entriesByDate("bookings"),
    forecastOptions: { seatsOn: () => inputs.seats },
  };
  const { departures, notes } = await controlClass(
    record,
    chosenPolicy(choice, termsOf(settings)),
    asOf,
    datesFrom(from, days),
  );
  return departures
    .map((departure) => statedControls(departure, true))
    .map((controls) => ({ ...controls, notes: [...notes, ...controls.notes] }));
}
