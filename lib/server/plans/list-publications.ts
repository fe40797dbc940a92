import { z } from "zod";
import { ticketsOf } from "@/lib/rail/tickets";
import { select } from "../database";
import { query } from "../operation";
import { loadPlans } from "./stored-plan";

/** Long trains make a page shorter than its limit. */
const MAX_QUOTAS = 100_000;

export const listPublications = query({
  summary:
    "Poll for the plans published since an earlier call, oldest first. None is missed, and a later one for a class and date replaces an earlier",
  heavy: "computation",
  input: z.object({
    after: z
      .int()
      .min(0)
      .max(2 ** 31 - 1)
      .default(0)
      .describe("The `next` of the last call"),
    limit: z.int().min(1).max(1000).default(100),
  }),
  async run({ after, limit }, tx) {
    const rows = await select<{
      cursor: number;
      planId: number;
      replacedId: number | null;
      at: string;
      size: number;
    }>(
      tx,
      `SELECT u.id AS cursor, "planId", "replacedId", to_json(at) AS at, cardinality(seats) * cardinality(seats) / 2 AS size
       FROM "Publication" u JOIN "Plan" p ON p.id = "planId" WHERE u.id > $1 ORDER BY u.id LIMIT $2`,
      [after, limit + 1],
    );
    let quotasSoFar = 0;
    const page = rows
      .slice(0, limit)
      .filter(({ size }, index) => (quotasSoFar += size) <= MAX_QUOTAS || index === 0);
    const plans = await loadPlans(
      tx,
      page.map(({ planId }) => planId),
    );
    const items = page.map(({ cursor, planId, replacedId, at }, index) => {
      const {
        trainName,
        className,
        date,
        rule,
        departure: { stops },
        quotas,
        pool,
        settings,
      } = plans[index]!;
      return {
        cursor,
        at,
        planId,
        replacedId,
        train: trainName,
        class: className,
        /** Null for a plan that holds on any date which has none of its own. */
        date,
        rule,
        quotas: ticketsOf(stops).map(({ from, to }, ticket) => ({
          origin: stops[from]!.name,
          originCode: stops[from]!.code,
          destination: stops[to]!.name,
          destinationCode: stops[to]!.code,
          quota: quotas[ticket]!,
        })),
        pool: pool.map((seats, segment) => ({
          from: stops[segment]!.name,
          to: stops[segment + 1]!.name,
          seats,
        })),
        /** Unsold quota joins the pool this many days before departure; null for never. */
        releaseDays: settings.releaseDays ?? null,
        /** The plan's limits and its sales policy in full. */
        settings,
      };
    });
    return { items, next: page.at(-1)?.cursor ?? after, hasMore: rows.length > page.length };
  },
});
