import { z } from "zod";
import { indexesWhere, largest, sum } from "@/lib/collections";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { demandOverTimeResult, demandResult } from "@/lib/schemas/results/network";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadDatedSeats } from "./dated-seats";
import { loadHistory } from "./history";

const offered = (passengers: Float64Array): number[] => Array.from(passengers, (value) => value || 0);

export const getDemandOverTime = query({
  summary: "Get a train's passengers, peak load and seats on each date",
  heavy: "computation",
  input: trainClassSchema.extend({
    ticket: z.int().min(0).max(MAX_TICKETS).optional().describe("Count only this ticket's passengers"),
  }),
  result: demandOverTimeResult,
  async run(input, tx) {
    const train = await loadTrain(tx, input.trainId);
    const { id, seats } = classNamed(train, input.class);
    const tickets = ticketsOf(train.stops);
    const datedSeats = await loadDatedSeats(tx, id);
    const days = (await loadHistory(tx, id, train.stops, {})).map(({ date, passengers }) => {
      const amounts = offered(passengers);
      return {
        date: date!,
        passengers: input.ticket === undefined ? sum(amounts) : (amounts[input.ticket] ?? 0),
        peakLoad: largest(segmentLoads(train.stops.length - 1, tickets, amounts)),
        seats: datedSeats.get(date!) ?? (seats.length > 0 ? largest(seats) : null),
      };
    });
    return { days };
  },
});

export const daySchema = trainClassSchema.extend({
  date: serviceDate.optional().describe("Left out for the demand that has no date"),
});

export const getDemand = query({
  summary: "Get one date's passengers, in ticket order; null if there are none stored",
  input: daySchema,
  result: demandResult,
  async run({ trainId, class: className, date }, tx) {
    const train = await loadTrain(tx, trainId);
    const [day] = await loadHistory(
      tx,
      classNamed(train, className).id,
      train.stops,
      date ? { from: date, to: date } : "undated",
    );
    return {
      tickets: ticketsOf(train.stops),
      passengers: day ? offered(day.passengers) : null,
      unknown: indexesWhere([...(day?.passengers ?? [])], Number.isNaN),
    };
  },
});
