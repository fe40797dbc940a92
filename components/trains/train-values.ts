import type { z } from "zod";
import type { trainSchema } from "@/lib/schemas/network";
import type { ApiForm } from "../api/use-api-form";

export type TrainValues = z.output<typeof trainSchema>;

export type TrainFormApi = ApiForm<z.input<typeof trainSchema>, TrainValues>;
