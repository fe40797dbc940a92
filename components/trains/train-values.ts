import type { z } from "zod";
import type { Coach } from "@/lib/rail/network/coaches";
import type { trainSchema } from "@/lib/schemas/network";
import type { ApiForm } from "../api/use-api-form";

export type TrainValues = z.output<typeof trainSchema>;

export type TrainFormApi = ApiForm<z.input<typeof trainSchema>, TrainValues>;

/** A class's coaches in the form, each with both its ends. */
export function coachesIn(
  coaches: TrainValues["classes"][number]["coaches"],
  stops: readonly unknown[],
): Coach[] {
  return (coaches ?? []).map(({ from = 0, to = stops.length - 1, ...coach }) => ({ ...coach, from, to }));
}
