import { z } from "zod";
import { CAUSES } from "@/lib/demand/standing/causes";

/** `page` is the fleet grid's. */
export const TODAY_VIEW = z.object({
  cause: z.enum(CAUSES).optional(),
  aside: z.boolean().default(false),
  listPage: z.int().min(1).max(1000).default(1),
});
export type TodayView = z.output<typeof TODAY_VIEW>;
