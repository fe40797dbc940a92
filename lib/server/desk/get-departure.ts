import type { z } from "zod";
import { finiteOrNull, indexesWhere, sum } from "@/lib/collections";
import type { TripCurves } from "@/lib/demand/bookings/trip-curves";
import { expectedBookings } from "@/lib/demand/sales/booking-pace";
import { fieldError } from "@/lib/errors";
import type { Planning } from "@/lib/rail/allocate/planning";
import { isReleasedBy, type Controls } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { bucketNames, totalsByBucket, totalsByPair } from "@/lib/rail/network/buckets";
import { ticketName } from "@/lib/rail/network/line";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { policyName } from "@/lib/rail/policy/policy-name";
import { serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { policySettings } from "@/lib/schemas/plan-settings";
import { departureResult } from "@/lib/schemas/results/desk";
import { daysBetween, today } from "@/lib/service-date";
import { select } from "../db/database";
import { remembering } from "../db/remember";
import { loadScenario, type Departure } from "../departures/load-departure";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { examineDeparture } from "./examine-departure";

const CHART_DAYS = 45;
const HISTORY_ITEMS = 50;

export const getDeparture = query({
  summary:
    "Get a coming departure: its bookings against those expected, its seats by segment, and its controls with their history",
  heavy: "computation",
  input: trainClassSchema.extend({ date: serviceDate }),
  result: departureResult,
  async run(input, snapshot) {
    const tx = remembering(snapshot);
    const daysBefore = daysBetween(today(), input.date);
    if (daysBefore < 0) throw fieldError("date", "This departure has left. Results tell how it did.");
    const departure = await loadScenario(tx, { ...input, settings: {} });
    const {
      train: { stops },
      trainClass,
      provenance,
      notes,
    } = departure;
    const curves = await loadTripCurves(tx, trainClass.id, stops);
    const { standing, planning, controls, inForce, policy } = await examineDeparture(tx, departure, curves);
    const { tickets, claims, claimLoads } = planning;
    const quotas = isReleasedBy(controls, daysBefore) ? controls.sold : controls.quotas;
    const [sold, held] = [controls.sold, quotas].map((amounts) =>
      segmentLoads(claimLoads.length, tickets, amounts),
    ) as [number[], number[]];

    return {
      ...standing,
      source: provenance,
      notes: [...notes, ...planning.notes],
      daysBefore,
      pace: paceOf(departure, curves, daysBefore),
      stops: [...stops],
      segments: controls.seatsOnSale.map((seats, segment) => {
        const taken = Math.max(sold[segment]!, Math.min(seats, held[segment]!));
        return {
          sold: sold[segment]!,
          kept: taken - sold[segment]!,
          free: Math.max(0, seats - taken),
          demand: claimLoads[segment]!,
        };
      }),
      controls: indexesWhere(
        tickets,
        (_, ticket) =>
          inForce !== undefined &&
          (quotas[ticket]! > controls.sold[ticket]! || controls.ceilings[ticket] !== Infinity),
      ).map((ticket) => ({
        name: ticketName(stops, tickets[ticket]!),
        sold: controls.sold[ticket]!,
        demand: claims[ticket]!,
        quota: quotas[ticket]!,
        ceiling: finiteOrNull(controls.ceilings[ticket]!),
      })),
      buckets: bucketStandings(planning, { ...controls, quotas }),
      history: await select<z.output<typeof departureResult>["history"][number]>(
        tx,
        `SELECT to_json(at) AS at, event, "planId", p.name, "replacedId", p."seatsMoved" FROM "Publication" u JOIN "Plan" p ON p.id = "planId"
         WHERE u."classId" = $1 AND (u.date = $2 OR u.date IS NULL) AND event <> 'renamed' ORDER BY u.id DESC LIMIT ${HISTORY_ITEMS}`,
        [trainClass.id, input.date],
      ),
      policy: { name: policyName(policy), ...policySettings(policy) },
    };
  },
});

function bucketStandings(
  { tickets, claims }: Planning,
  controls: Controls,
): z.output<typeof departureResult>["buckets"] {
  const isOpen = stoppedTickets(tickets, controls, controls.sold).map((isStopped) => Number(!isStopped));
  const [sold, demand, open, all] = [controls.sold, claims, isOpen, tickets.map(() => 1)].map((amounts) =>
    totalsByBucket(tickets, amounts),
  );
  return bucketNames(tickets).map((name, bucket) => ({
    name,
    sold: sold![bucket]!,
    demand: demand![bucket]!,
    open: open![bucket]!,
    tickets: all![bucket]!,
  }));
}

function paceOf(
  { inputs, onSale, provenance }: Departure,
  curves: TripCurves,
  daysBefore: number,
): z.output<typeof departureResult>["pace"] {
  const byPair = (amounts: number[]): number[] => [...totalsByPair(inputs.tickets ?? [], amounts)];
  const forecast = onSale?.expected ?? {
    demand: byPair(inputs.demand),
    variance: byPair(inputs.variance ?? inputs.demand),
  };
  const first = Math.max(CHART_DAYS, daysBefore);
  const lastHeard = onSale && daysBetween(onSale.bookings.heardOn, provenance.date!);
  const ahead = onSale?.bookings.tally.bookedAhead;
  const bookedBy = (days: number): number | null => {
    if (days === lastHeard) return provenance.bookings!.sold;
    return ahead && days > lastHeard! ? sum(ahead.slice(days + 1)) : null;
  };
  return Array.from({ length: first + 2 }, (_, index) => first - index).map((days) => ({
    daysBefore: days,
    ...expectedBookings(forecast, curves, days),
    booked: bookedBy(days),
  }));
}
