import { z } from "zod";
import { largest, sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { MAX_PASSENGERS } from "@/lib/rail/network/line";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { importedResult } from "@/lib/schemas/results/imports";
import { demandOverTimeResult, demandResult } from "@/lib/schemas/results/network";
import { lockNetwork } from "../db/database";
import { recordImport } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { loadDatedSeats } from "./dated-seats";
import { DemandWriter } from "./demand-writer";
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

const daySchema = trainClassSchema.extend({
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
    return { tickets: ticketsOf(train.stops), passengers: day ? offered(day.passengers) : null };
  },
});

export const saveDemand = command({
  summary: "Set one date's passengers, in ticket order. It is listed with the imports, and can be undone",
  heavy: "computation",
  input: daySchema.extend({ passengers: z.array(z.number().min(0).max(MAX_PASSENGERS)).max(MAX_TICKETS) }),
  result: importedResult,
  async run({ trainId, class: className, date, passengers }, tx) {
    await lockNetwork(tx);
    const train = await loadTrain(tx, trainId);
    const trainClass = classNamed(train, className);
    requireOnePerTicket(passengers, ticketsOf(train.stops));
    const [before] = await loadHistory(
      tx,
      trainClass.id,
      train.stops,
      date ? { from: date, to: date } : "undated",
    );
    const pairs = new Map(
      passengers.map((count, ticket) => [
        ticket,
        {
          passengers: count,
          waitlisted: before?.waitlisted?.[ticket] ?? 0,
          soldOut: before?.soldOut?.[ticket] === 1,
        },
      ]),
    );
    return recordImport(
      tx,
      ["Typed for", train.name, trainClass.name, date].filter(Boolean).join(" "),
      "demand",
      async (importId) => {
        const writer = new DemandWriter(tx, [train], importId);
        await writer.write([
          { train: 0, classIndex: train.classes.indexOf(trainClass), date: date ?? null, pairs },
        ]);
        return { changes: [writer.change] };
      },
    );
  },
});

export function requireOnePerTicket(values: readonly unknown[], tickets: readonly unknown[]): void {
  if (values.length !== tickets.length)
    throw new InputError(
      `There are ${values.length} figures, but the train has ${tickets.length} tickets. Its stops may have changed.`,
    );
}
