import { z } from "zod";
import { UNSEATED_CAUSES, type Unseated } from "@/lib/rail/seating/seat-chart";
import { figure, named } from "./common";
import { coachesResult, stopsResult, ticketResult } from "./network";
import { planSummaryResult } from "./plans";

const run = z.object({
  from: figure.describe("A position in the stops"),
  to: figure,
  coach: figure.describe("An index in the coaches"),
  first: figure.describe("The number of its first seat"),
  count: figure,
});
export const seatRunsResult = z.array(named("SeatRun", run));

const ride = figure.describe("An index in the rides");

export const unseatedResult = z.array(
  z.object({ ride, count: figure, cause: z.enum(Object.keys(UNSEATED_CAUSES) as Unseated["cause"][]) }),
);

export const seatChartResult = named(
  "SeatChart",
  z.object({
    plan: planSummaryResult,
    stops: stopsResult,
    coaches: coachesResult,
    rides: z
      .array(ticketResult.extend({ count: figure }))
      .describe("The plan's tickets, in their order, each with its planned seats"),
    blocks: z.array(named("SeatBlock", run.extend({ ride }))),
    pool: seatRunsResult.describe("Seats that are planned for no ticket"),
    blocked: seatRunsResult.describe("Seats that are not on sale"),
    unseated: unseatedResult.describe("Planned seats for which no one seat is free the whole way"),
    replaces: figure.nullable().describe("The plan whose seats it keeps where it can"),
    moved: figure
      .nullable()
      .describe("Of the seats that a ticket has in both plans, those whose number changed"),
  }),
);
