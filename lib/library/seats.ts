import { z } from "zod";
import type { RuleId } from "@/lib/claims/rules/registry";
import { fieldError } from "@/lib/errors";
import { toCsv } from "@/lib/files/write/csv";
import { withBucketColumns } from "@/lib/files/write/quota-table";
import { SEAT_TABLES } from "@/lib/files/write/seat-tables";
import { hasBuckets } from "@/lib/rail/network/buckets";
import { coachFaults, MAX_NUMBERED_SEATS, seatsOfCoaches, type Coach } from "@/lib/rail/network/coaches";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { stretchName, stretchOf } from "@/lib/rail/network/station-refs";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import { chartPlan, ridesOf } from "@/lib/rail/seating/chart-plan";
import { heldByName } from "@/lib/rail/seating/held-seats";
import { poolRuns } from "@/lib/rail/seating/pool-runs";
import { UNSEATED_CAUSES, type SeatRun } from "@/lib/rail/seating/seat-chart";
import { name } from "@/lib/schemas/common";
import { ruleSchema } from "@/lib/schemas/compare";
import { coachSchema } from "@/lib/schemas/network";
import { parseInput } from "@/lib/schemas/parse-input";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";
import { inputsOf, type Train } from "./train";

/** A train whose seats follow from its coaches. `from` and `to` name the stops at which one joins and leaves. */
export interface TrainWithCoaches extends Omit<Train, "seats"> {
  coaches: readonly { name: string; seats: number; from?: string; to?: string }[];
}

/** `count` neighbouring seats of one coach, from seat number `first`, between two stops. */
export interface SeatBlock {
  origin: string;
  destination: string;
  bucket?: string;
  coach: string;
  first: number;
  count: number;
}

export interface TrainSeatChart {
  /** The tickets' planned seats, in order of coach, seat and stop. */
  blocks: SeatBlock[];
  pool: SeatBlock[];
  blocked: SeatBlock[];
  /** Planned seats for which no one seat is free the whole way. */
  unseated: { origin: string; destination: string; bucket?: string; count: number; cause: string }[];
  /** The seats whose number changed since `previous`; null without it. */
  moved: number | null;
  /** The plain file, with a row for each use of a seat. */
  toCsv(labels?: { train?: string; date?: string; class?: string }): string;
}

const seatNumber = z.int().min(1).max(MAX_NUMBERED_SEATS);
const givenSchema = z.object({
  coaches: z.array(coachSchema.extend({ from: name.optional(), to: name.optional() }).strict()).min(1),
  previous: z
    .array(
      z.object({
        origin: name,
        destination: name,
        bucket: name.optional(),
        coach: name,
        first: seatNumber,
        count: seatNumber,
      }),
    )
    .optional(),
});

function coachesOn(stops: readonly Stop[], given: z.output<typeof givenSchema>["coaches"]): Coach[] {
  const mistake = (index: number, cause: string): Error =>
    fieldError(`coaches.${index}`, `coaches.${index}: ${cause}`);
  const coaches = given.map((coach, index) => {
    const stretch = stretchOf(stops, coach);
    if (!stretch) throw mistake(index, `the train does not run ${stretchName(coach)}`);
    return { ...coach, ...stretch };
  });
  const [fault] = coachFaults(stops.length - 1, coaches);
  if (fault) throw mistake(fault.index, fault.cause);
  return coaches;
}

/**
 * Plans a train as `planTrain` does, and gives each ticket's planned seats their numbers. With the `previous` chart's
 * blocks, it moves few of them.
 */
export async function seatTrain(
  { coaches: listed, ...train }: TrainWithCoaches,
  rule: RuleId,
  settings: PlanSettings = {},
  options: { previous?: readonly SeatBlock[] } = {},
): Promise<TrainSeatChart> {
  const given = parseInput(givenSchema, { coaches: listed, previous: options.previous });
  const bare = inputsOf({ ...train, seats: 0 });
  const { stops } = bare;
  const coaches = coachesOn(stops, given.coaches);
  const inputs = { ...bare, seats: seatsOfCoaches(stops.length - 1, coaches) };
  const terms = termsOf(parseInput(settingsSchema, settings));
  const rides = ridesOf(inputs, (await planDeparture(inputs, parseInput(ruleSchema, rule), terms)).outcome);
  const held = given.previous && heldByName(given.previous, stops, rides);
  const seatChart = await chartPlan(inputs, terms.limits, coaches, rides, held);

  const ends = ({ from, to, bucket }: Ticket): Pick<SeatBlock, "origin" | "destination" | "bucket"> => ({
    origin: stops[from]!.name,
    destination: stops[to]!.name,
    ...(bucket && { bucket: bucket.name }),
  });
  const named = (run: SeatRun): SeatBlock => ({
    ...ends(run),
    coach: coaches[run.coach]!.name,
    first: run.first,
    count: run.count,
  });
  return {
    blocks: seatChart.blocks.map((block) => named({ ...rides[block.ride], ...block })),
    pool: poolRuns(seatChart).map(named),
    blocked: seatChart.blocked.map(named),
    unseated: seatChart.unseated.map(({ ride, count, cause }) => ({
      ...ends(rides[ride]!),
      count,
      cause: UNSEATED_CAUSES[cause],
    })),
    moved: seatChart.moved,
    toCsv({ train: trainName = "", date = "", class: className = "" } = {}) {
      const columns = hasBuckets(rides) ? withBucketColumns() : undefined;
      const { header, rows } = SEAT_TABLES.seats;
      return toCsv([
        header([], columns),
        ...rows({ train: trainName, date, className, stops, seatChart }, columns),
      ]);
    },
  };
}
