import { z } from "zod";
import { retentionResult } from "@/lib/schemas/results/upkeep";
import { retentionSchema } from "@/lib/schemas/upkeep";
import { counted } from "@/lib/text";
import { transaction, type Store } from "../db/database";
import { actAs, COMMAND_LINE } from "../operation/actor";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { enqueue } from "../queue/queue";

const KEY = "retention";
const storedSchema = z.object({ keepDays: z.int(), nextAt: z.string() });

export async function loadKeepDays({ db }: Store): Promise<number | null> {
  const stored = await db.setting.findUnique({ where: { key: KEY } });
  return stored && storedSchema.parse(stored.value).keepDays;
}

export const setRetention = command({
  summary: "Have a worker prune what is older than some days, at once and then daily, or keep everything",
  role: "admin",
  input: retentionSchema,
  result: retentionResult,
  async run({ keepDays }, tx) {
    await tx.db.setting.deleteMany({ where: { key: KEY } });
    if (keepDays !== null)
      await tx.db.setting.create({ data: { key: KEY, value: { keepDays, nextAt: "-infinity" } } });
    await audit(
      tx,
      "set",
      `retention to ${keepDays === null ? "keep everything" : counted(keepDays, "day")}`,
    );
    return { keepDays };
  },
});

/** Every worker calls this. The job reads the setting when it starts, so it follows a change made meanwhile. */
export function startDuePrune(): Promise<void> {
  return transaction(async (tx) => {
    const { rowCount } = await tx.sql.query(
      `UPDATE "Setting" SET value = value || jsonb_build_object('nextAt', $2::timestamptz + interval '1 day')
       WHERE key = $1 AND (value ->> 'nextAt')::timestamptz <= $2`,
      [KEY, tx.clock.now],
    );
    if (rowCount) await actAs({ ...COMMAND_LINE, name: "Retention" }, () => enqueue(tx, "prune", {}));
  });
}
