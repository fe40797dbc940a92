import { z } from "zod";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { publicationsResult } from "@/lib/schemas/results/feed";
import { select } from "../db/database";
import { query } from "../operation/operation";
import { loadPlans } from "../stored-plans/stored-plan";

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
  result: publicationsResult,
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
        inputs: { stops },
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
        releaseDays: settings.releaseDays ?? null,
        settings,
      };
    });
    return { items, next: page.at(-1)?.cursor ?? after, hasMore: rows.length > page.length };
  },
});
