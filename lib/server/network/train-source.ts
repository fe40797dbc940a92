import { z } from "zod";

export const stopTimesSchema = z.array(
  z.object({
    station: z.string(),
    minutes: z.number(),
    arrival: z.number().optional(),
    isOnTrainDate: z.boolean().optional(),
  }),
);

/** What a GTFS feed called a train, so that the feed's next version finds it whatever it has been renamed to. */
export const trainSourceSchema = z.object({
  /** The same for all trains of one feed, through its versions. */
  feed: z.string(),
  prefix: z.string(),
  agency: z.string(),
  routeId: z.string(),
  tripIds: z.array(z.string()),
  number: z.string(),
  isNumbered: z.boolean(),
  /** The name that an import last gave it. Any other is the planner's own. */
  name: z.string(),
  currency: z.string(),
  /** The feed no longer has it. */
  isGone: z.boolean(),
});

export type TrainSource = z.output<typeof trainSourceSchema>;
