import { counted } from "@/lib/text";
import { select } from "../db/database";
import { Tally, type Comparison, type Found } from "./comparison";

/** Reads what the feed is about to be told, so it needs the change settled first. */
export async function planEffects({ before, after, trains, trainIds }: Comparison): Promise<Found> {
  const [last] = await select<{ id: number }>(before, `SELECT coalesce(max(id), 0) AS id FROM "Publication"`);
  const told = await select<{ trainId: number; planId: number; isEnded: boolean }>(
    after,
    `SELECT DISTINCT u."trainId", p.id AS "planId", p.status <> 'published' AS "isEnded"
     FROM "Publication" u JOIN "Plan" p ON p.id = CASE WHEN u.event = 'published' THEN u."planId" ELSE u."replacedId" END
     WHERE u.id > $1 AND u."trainId" = ANY($2) AND coalesce(u.date, $3) >= $3
       AND (p.status <> 'published' OR u."cutId" IS NOT NULL AND NOT u."isRepeat")`,
    [last!.id, trainIds, after.clock.today],
  );
  const inForce = await select<{ id: number }>(
    before,
    `SELECT id FROM "Plan" WHERE id = ANY($1) AND status = 'published'`,
    [told.map(({ planId }) => planId)],
  );
  const wasInForce = new Set(inForce.map(({ id }) => id));
  const byId = new Map(trains.map(({ old }) => [old.id, old]));
  const [ended, cut] = [new Tally(), new Tally()];
  for (const { trainId, planId, isEnded } of told)
    if (wasInForce.has(planId)) (isEnded ? ended : cut).add(1, byId.get(trainId)!);
  return {
    kind: "plans",
    lost: ended.total,
    losses: ended.tell(
      (count, names) =>
        `${counted(count, "plan")} in force for ${names} will be withdrawn, and the feed will close sales.`,
    ),
    changes: cut.tell(
      (count, names) => `What is on sale under ${counted(count, "plan")} of ${names} will be cut to fit.`,
    ),
  };
}
