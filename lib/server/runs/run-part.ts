import { z } from "zod";
import { runFaultResult } from "@/lib/schemas/results/runs";

/** The input of one of a run's jobs. */
export const runPartSchema = z.object({
  runId: z.int(),
  trains: z.array(z.object({ id: z.int(), from: z.string(), to: z.string() })),
  /** The plans that it should make. */
  size: z.int(),
});
export type RunPart = z.output<typeof runPartSchema>;

export const partResultSchema = z.object({
  faults: z.array(runFaultResult),
  /** The plans in force that it would have made again. */
  unchanged: z.array(z.int()).default([]),
});
export type PartResult = z.output<typeof partResultSchema>;
