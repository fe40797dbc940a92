import { zeros } from "@/lib/collections";
import type { ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { sharesBookedBy, tripCurves } from "@/lib/demand/bookings/trip-curves";
import { arrivalsAsBooked } from "@/lib/demand/sales/as-booked";
import { sellDays } from "@/lib/demand/sales/seller";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { policySettings } from "@/lib/schemas/plan-settings";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { storeBookings } from "../bookings/store-bookings";
import type { Transaction } from "../db/database";
import { loadStoredDepartures } from "../departures/load-departure";
import { changeForce } from "../in-force/change-force";
import { settle } from "../in-force/settle";
import type { StoredTrain } from "../network/trains";
import { besideForce } from "../plans/beside-force";
import { newPlan, type NewPlan } from "../plans/new-plan";
import { insertPlans } from "../plans/store-plans";

const DAYS_ON_SALE = 14;
const OPENING_DAYS = 60;
export const PLANNED_DAYS = 14;

/** Synthetic bookings up to this morning for a train's coming departures, sold first come. Some days are busier or quieter than usual. */
export async function addExampleBookings(
  tx: Transaction,
  train: StoredTrain,
  classIndex: number,
  coming: readonly { date: string; passengers: number[] }[],
  importId: number,
): Promise<void> {
  const { id: classId, seats } = train.classes[classIndex]!;
  const tickets = ticketsOf(train.stops);
  const curves = tripCurves(train.stops, tickets, []);
  const random = seededRandom(classIndex + tickets.length);

  const news = coming.map(({ date, passengers }) => {
    const surprise = [0.6, 1, 1, 1, 1.4][Math.floor(5 * random())]!;
    const free = [...seats];
    const entries: ReferencedEntry[] = [];
    let before = zeros(tickets.length);
    for (let days = OPENING_DAYS; days >= daysBetween(tx.clock.today, date); days--) {
      const shares = sharesBookedBy(curves, days);
      const asked = passengers.map((count, ticket) => Math.round(surprise * count * shares[ticket]!));
      tickets.forEach(({ from, to }, ticket) => {
        const sold =
          asked[ticket]! > before[ticket]!
            ? Math.min(asked[ticket]! - before[ticket]!, ...free.slice(from, to))
            : 0;
        if (sold === 0) return;
        for (let segment = from; segment < to; segment++) free[segment]! -= sold;
        entries.push({ ticket, passengers: sold, waitlisted: 0, daysAhead: days + 1, reference: null });
      });
      before = asked;
    }
    return { train, classId, formerClass: null, date, isTotals: true, entries };
  });
  await storeBookings(tx, news, importId);
}

export const comingDates = (today: string): string[] => datesFrom(today, DAYS_ON_SALE);

/**
 * Publishes plans for a class's last days, each made on the forecast from the days before it, and gives what those days
 * then sell under them, so that Results has something true to show.
 */
export async function sellUnderPastPlans(
  tx: Transaction,
  train: StoredTrain,
  classIndex: number,
  days: readonly { date: string; passengers: number[] }[],
): Promise<{ date: string; passengers: number[]; refused: number[] }[]> {
  const departures = await loadStoredDepartures(
    tx,
    train,
    train.classes[classIndex]!,
    days.map(({ date }) => date),
    { demand: "forecast" },
  );
  const policy = chosenPolicy({ aim: "fair" }, NO_TERMS);
  const plans: NewPlan[] = [];
  for (const { date } of days) {
    const departure = departures.on(date);
    plans.push(
      newPlan(
        departure,
        policySettings(policy),
        await planControls(departure.inputs, policy.rule, policy),
        NO_DATE_LIMITS,
      ),
    );
  }
  // They stand for plans that were in force on those days, so the feed is told of them as of the first.
  const then = { ...tx, clock: { ...tx.clock, today: days[0]!.date } };
  await changeForce(then, { publish: await insertPlans(tx, plans, await besideForce(tx, plans)) });
  await settle(then);

  const tickets = ticketsOf(train.stops);
  const [curves, random] = [tripCurves(train.stops, tickets, []), seededRandom(classIndex + 1)];
  return days.map(({ date, passengers }, day) => {
    const arrivals = arrivalsAsBooked(tickets, passengers, curves, undefined, random);
    const sold = Array.from(sellDays(tickets, plans[day]!.controls, arrivals));
    return { date, passengers: sold, refused: passengers.map((count, ticket) => count - sold[ticket]!) };
  });
}
