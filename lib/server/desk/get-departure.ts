import type { z } from "zod";
import { finiteOrNull, indexesWhere, sum } from "@/lib/collections";
import { expectedBookings } from "@/lib/demand/sales/booking-pace";
import { standingOf } from "@/lib/demand/standing/standing";
import { fieldError } from "@/lib/errors";
import type { Planning } from "@/lib/rail/allocate/planning";
import { isReleasedBy, type Controls } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { bucketNames, totalsByBucket } from "@/lib/rail/network/buckets";
import { ticketName } from "@/lib/rail/network/line";
import { policyName } from "@/lib/rail/policy/policy-name";
import { serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { policySettings } from "@/lib/schemas/plan-settings";
import { departureResult } from "@/lib/schemas/results/desk";
import { daysBetween } from "@/lib/service-date";
import { select } from "../db/database";
import { remembering } from "../db/remember";
import { withStationNames } from "../network/station-names";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadSituations, type StoredSituation } from "../standings/load-situations";
import { summaryOf } from "../standings/standing-row";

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
    const daysBefore = daysBetween(tx.clock.today, input.date);
    const train = await loadTrain(tx, input.trainId);
    if (daysBefore < 0)
      throw fieldError(
        "date",
        `This departure has left. Compare shows what ${train.name} sold, and Results judge any plan that it had in time.`,
      );
    const trainClass = classNamed(train, input.class);
    const { stops } = train;
    const situation = (await loadSituations(tx, train, trainClass, [input.date]))[0]!;
    const { stored, plan, runs, lack, ownPolicy: policy } = situation;
    const standing = await standingOf(situation);
    const { planning, controls, segments } = standing;
    const { tickets, claims } = planning;
    const quotas = isReleasedBy(controls, daysBefore) ? controls.sold : controls.quotas;
    const notes = [];
    for (const note of !runs ? [] : stored ? [...stored.notes, ...planning.notes] : [lack!])
      notes.push(await withStationNames(tx, note));
    return {
      ...summaryOf(situation, standing),
      trainId: train.id,
      trainName: train.name,
      className: trainClass.name,
      date: input.date,
      runs,
      cuts: plan?.cuts ?? [],
      lapseDate: plan?.lapseDate ?? null,
      source: stored?.provenance ?? {
        date: input.date,
        demand: "mean" as const,
        days: 0,
        first: null,
        last: null,
        seatsFrom: "train" as const,
      },
      notes,
      daysBefore,
      pace: paceOf(situation, daysBefore),
      stops: [...stops],
      segments,
      controls: indexesWhere(
        tickets,
        (_, ticket) =>
          runs &&
          situation.onSale !== undefined &&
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
        `SELECT to_json(at) AS at, event, "planId", p.name, "replacedId", p."seatsMoved", coalesce(k.reasons, '{}') AS cuts
         FROM "Publication" u JOIN "Plan" p ON p.id = "planId" LEFT JOIN "Cut" k ON k.id = "cutId"
         WHERE u."classId" = $1 AND (u.date = $2 OR u.date IS NULL) AND event <> 'renamed' AND (NOT "isRepeat" OR p.date IS DISTINCT FROM u.date) ORDER BY u.id DESC LIMIT ${HISTORY_ITEMS}`,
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
  { departure: { expected, sale }, bookings, date }: StoredSituation,
  daysBefore: number,
): z.output<typeof departureResult>["pace"] {
  const forecast = { demand: expected.demand, variance: expected.variance ?? expected.demand };
  const { curves } = expected.saleModel();
  const lastHeard = bookings && daysBetween(bookings.heardOn, date);
  const first = Math.max(CHART_DAYS, lastHeard ?? daysBefore);
  const ahead = bookings?.tally.bookedAhead;
  const bookedBy = (days: number): number | null => {
    if (days === lastHeard) return sum(sale!.sold);
    return ahead && days > lastHeard! ? sum(ahead.slice(days + 1)) : null;
  };
  return Array.from({ length: first + 2 }, (_, index) => first - index).map((days) => ({
    daysBefore: days,
    ...expectedBookings(forecast, curves, days),
    booked: bookedBy(days),
  }));
}
