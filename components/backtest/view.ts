import { z } from "zod";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { id } from "@/lib/schemas/common";
import { backtestSchema } from "@/lib/schemas/policies";
import type { OutputOf } from "../api/client";
import type { SetState } from "../api/use-url-state";

export const VIEW = backtestSchema.extend({
  /** The job that is shown. The other fields are for the next run. */
  job: id.optional(),
  order: z.enum(BOOKING_ORDERS).default("as-booked"),
  show: z.enum(["all", "pool", "rigid"]).default("pool"),
  intervals: z.boolean().default(false),
  /** The policy whose worst-served stations are listed. */
  focus: z.string().max(60).default("recommended"),
  page: z.int().min(1).default(1),
});

export type View = z.output<typeof VIEW>;

export interface ViewProps {
  view: View;
  setView: SetState<View>;
}

export interface ResultProps extends ViewProps {
  result: OutputOf<"getBacktest">;
}
