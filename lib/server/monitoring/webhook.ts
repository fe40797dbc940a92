import { randomUUID } from "node:crypto";
import { z } from "zod";
import { toQuery } from "@/lib/api/query-string";
import { HARMS, isHarm, type CauseKind } from "@/lib/demand/standing/causes";
import { codeOf } from "@/lib/errors";
import { ownAddress } from "@/lib/runtime/access-settings";
import { LOCKS } from "@/lib/runtime/locks";
import { webhookUrl } from "@/lib/runtime/settings";
import { counted, firstFew, trainAndClass } from "@/lib/text";
import { select, transaction, type Snapshot } from "../db/database";
import { hashOf } from "../db/hash";
import { describeRejected, rejectedFaults, scheduleTroubles } from "../desk/notices";
import { actAs, COMMAND_LINE } from "../operation/actor";
import { enqueue } from "../queue/queue";
import { TryAgainError } from "../queue/run-job";
const CALL_MS = 10_000;
/** A fleet's departures go silent together, but are checked train by train. So troubles are gathered for this long between calls. */
const QUIET_MS = 60_000;
const MOST_LISTED = 50;
const MOST_IN_TEXT = 5;

const troubleSchema = z.object({
  kind: z.string(),
  text: z.string(),
  url: z.string(),
  train: z.string().optional(),
  class: z.string().optional(),
  date: z.string().optional(),
});
const alertSchema = z.object({
  id: z.string(),
  at: z.string(),
  text: z.string(),
  count: z.int(),
  troubles: z.array(troubleSchema),
});

/** `key` stays the same for as long as the trouble lasts, even if its figures change. */
type Trouble = z.output<typeof troubleSchema> & { key: string };

async function currentTroubles(store: Snapshot): Promise<Trouble[]> {
  const harmed = await select<{
    trainId: number;
    classId: number;
    train: string;
    class: string;
    date: string;
    causes: { kind: CauseKind; text: string }[];
  }>(
    store,
    `SELECT t.id AS "trainId", c.id AS "classId", t.name AS train, c.name AS class, date::text, content -> 'causes' AS causes
     FROM "Standing" JOIN "TrainClass" c ON c.id = "classId" JOIN "Train" t ON t.id = c."trainId"
     WHERE cause = ANY($1) AND date >= $2 ORDER BY array_position($1, cause), date, c.id`,
    [HARMS, store.clock.today],
  );
  const address = ownAddress();
  return [
    ...(await scheduleTroubles(store)).map(({ kind, id, text }) => ({
      key: `${kind} ${id}`,
      kind,
      text,
      url: `${address}/runs`,
    })),
    ...(await rejectedFaults(store)).map((fault) => ({
      key: `bookings ${hashOf(fault.cause)}`,
      kind: "bookings",
      text: describeRejected(fault),
      url: `${address}/bookings`,
    })),
    ...harmed.flatMap(({ trainId, classId, causes, ...names }) =>
      causes
        .filter(({ kind }) => isHarm(kind))
        .map(({ kind, text }) => ({
          key: `${kind} ${classId} ${names.date}`,
          kind,
          text: `${trainAndClass(names.train, names.class)}, ${names.date}: ${text}`,
          url: `${address}/departure${toQuery({ trainId, class: names.class, date: names.date })}`,
          ...names,
        })),
    ),
  ];
}

/** Every worker with a webhook calls this. Each trouble is told once, and again only if it ends and comes back. */
export async function noteNewTroubles(): Promise<void> {
  if (!webhookUrl()) return;
  await transaction(async (tx) => {
    const [lock] = await select<{ isFree: boolean }>(tx, `SELECT pg_try_advisory_xact_lock($1) AS "isFree"`, [
      LOCKS.troubles,
    ]);
    if (!lock!.isFree) return;
    const troubles = await currentTroubles(tx);
    const told = await select<{ key: string }>(
      tx,
      `WITH ended AS (DELETE FROM "ToldTrouble" WHERE key NOT IN (SELECT unnest($1::text[]))) SELECT key FROM "ToldTrouble"`,
      [troubles.map(({ key }) => key)],
    );
    const known = new Set(told.map(({ key }) => key));
    const fresh = troubles.filter(({ key }) => !known.has(key));
    if (fresh.length === 0 || (await isTooSoon(tx))) return;
    await tx.sql.query(`INSERT INTO "ToldTrouble" SELECT unnest($1::text[])`, [fresh.map(({ key }) => key)]);
    const lines = firstFew(
      fresh.map(({ text }) => text),
      MOST_IN_TEXT,
      (rest) => `And ${counted(rest, "other")}, on ${ownAddress()}`,
    );
    const alert = {
      id: randomUUID(),
      at: tx.clock.now.toISOString(),
      text: ["RailQuota needs attention.", ...lines].join("\n"),
      count: fresh.length,
      troubles: fresh.slice(0, MOST_LISTED),
    };
    await actAs({ ...COMMAND_LINE, name: "Webhook" }, () => enqueue(tx, "notify", alertSchema.parse(alert)));
  });
}

async function isTooSoon({ db, clock }: Snapshot): Promise<boolean> {
  const last = await db.job.findFirst({ where: { kind: "notify" }, orderBy: { id: "desc" } });
  return (
    last !== null && Math.abs(clock.now.getTime() - Date.parse(alertSchema.parse(last.input).at)) < QUIET_MS
  );
}

/** A job, so that it is tried again until the other end answers with success. The address may hold a secret, so no error names it. */
export async function callWebhook(input: unknown): Promise<object> {
  const url = webhookUrl()!;
  const login =
    url.username && Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString("base64");
  [url.username, url.password] = ["", ""];
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(login && { Authorization: `Basic ${login}` }) },
    body: JSON.stringify(alertSchema.parse(input)),
    redirect: "manual",
    signal: AbortSignal.timeout(CALL_MS),
  }).catch((error: Error) => {
    throw new TryAgainError(`The webhook cannot be reached (${codeOf(error.cause) ?? error.name}).`);
  });
  await response.body?.cancel();
  if (!response.ok) throw new TryAgainError(`The webhook answered ${response.status}.`);
  return {};
}
