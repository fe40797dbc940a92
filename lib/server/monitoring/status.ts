import { statfs } from "node:fs/promises";
import { HARMS } from "@/lib/demand/standing/causes";
import { dataFolder } from "@/lib/runtime/settings";
import { counted } from "@/lib/text";
import { select, store, transaction, type Snapshot } from "../db/database";
import { scheduleTroubles } from "../desk/notices";
import { countWorkers } from "../queue/presence";

/** A job that waits longer than this has no worker, or too few. A run's parts wait from when the last of them ended. */
const LONG_WAIT_SECONDS = 15 * 60;
/** Postgres makes its log in files of 16 MB, and stops if it cannot. */
const LEAST_FREE_BYTES = 64 * 1024 * 1024;
const PROBE_BYTES = 32 * 1024;
/** Anyone may ask, so an answer serves for this long. */
const FRESH_MS = 2000;

/** It has counts and times, and no names, since a monitor need not sign in. */
export interface Status {
  status: "ok" | "trouble";
  problems: string[];
  databaseTakesWrites: boolean;
  /** The rest is absent if the database cannot be read. */
  workers?: number;
  oldestWaitingJobSeconds?: number | null;
  lastBookingsAt?: string | null;
  rejectedBookings?: number;
  failedSchedules?: number;
  unsafeDepartures?: number;
  silentDepartures?: number;
  undeliveredAlerts?: number;
}

let last: { at: number; status: Promise<Status> } | undefined;

export function recentStatus(): Promise<Status> {
  if (!last || performance.now() - last.at > FRESH_MS)
    last = { at: performance.now(), status: currentStatus() };
  return last.status;
}

export async function currentStatus(): Promise<Status> {
  const databaseTakesWrites = await takesWrites();
  const figures = await transaction(readFigures, { snapshot: true }).catch(() => undefined);
  const problems = [
    !figures ? "The database cannot be read." : !databaseTakesWrites && "The database takes no writes.",
    (await isDiskFull()) && "The disk of the data folder is nearly full.",
    ...(figures ? problemsIn(figures) : []),
  ].filter((problem) => problem !== false);
  return { status: problems.length > 0 ? "trouble" : "ok", problems, databaseTakesWrites, ...figures };
}

/** A read-only server refuses this. So does a full disk, since truncating makes the table take new room. A backup's lock forbids truncating, but not writing. */
async function takesWrites(): Promise<boolean> {
  return store()
    .sql.query(
      `SET LOCAL statement_timeout = 5000;
       DO 'BEGIN LOCK "WriteProbe" NOWAIT; TRUNCATE "WriteProbe"; EXCEPTION WHEN lock_not_available THEN NULL; END';
       INSERT INTO "WriteProbe" VALUES (1, repeat('x', ${PROBE_BYTES})) ON CONFLICT (id) DO UPDATE SET filler = excluded.filler`,
    )
    .then(
      () => true,
      () => false,
    );
}

function isDiskFull(): Promise<boolean> {
  return statfs(dataFolder()).then(
    ({ bavail, bsize }) => bavail * bsize < LEAST_FREE_BYTES,
    () => false,
  );
}

type Figures = Required<Omit<Status, "status" | "problems" | "databaseTakesWrites">>;

async function readFigures(store: Snapshot): Promise<Figures> {
  const departures = (causes: string): string =>
    `(SELECT count(*)::int FROM "Standing" WHERE cause = ANY($2) AND date >= $1 AND NOT signs <@ "signsSetAside" AND ${causes})`;
  const [counts] = await select<
    Omit<Figures, "workers" | "failedSchedules" | "lastBookingsAt"> & { lastBookingsAt: Date | null }
  >(
    store,
    `SELECT (SELECT floor(extract(epoch FROM now() - min(greatest("createdAt", (SELECT max("finishedAt") FROM "Job" WHERE "runId" = j."runId")))))::int
         FROM "Job" j WHERE status = 'queued' AND kind <> 'notify') AS "oldestWaitingJobSeconds",
       (SELECT max(greatest(at, (SELECT max(at) FROM "BookingTotals" WHERE "accountId" = a.id))) FROM "BookingAccount" a
        WHERE NOT "isSettled" AND "heardOn" = (SELECT max("heardOn") FROM "BookingAccount" WHERE NOT "isSettled")) AS "lastBookingsAt",
       (SELECT count(*)::int FROM "RejectedBooking") AS "rejectedBookings",
       ${departures("cause <> 'silent'")} AS "unsafeDepartures", ${departures("cause = 'silent'")} AS "silentDepartures",
       (SELECT count(*)::int FROM "Job" WHERE kind = 'notify' AND status IN ('queued', 'running', 'failed') AND errors > 0) AS "undeliveredAlerts"`,
    [store.clock.today, HARMS],
  );
  return {
    workers: await countWorkers(store),
    ...counts!,
    lastBookingsAt: counts!.lastBookingsAt?.toISOString() ?? null,
    failedSchedules: (await scheduleTroubles(store)).filter(({ isSetAside }) => !isSetAside).length,
  };
}

function problemsIn(figures: Figures): (string | false)[] {
  const some = (count: number, one: string, many: string, rest: string): string | false =>
    count > 0 && `${counted(count, one, many)} ${rest}`;
  const waited = figures.oldestWaitingJobSeconds ?? 0;
  return [
    figures.workers === 0 && "No worker is running.",
    waited > LONG_WAIT_SECONDS && `A job has waited for ${counted(Math.floor(waited / 60), "minute")}.`,
    some(figures.failedSchedules, "schedule is", "schedules are", "in trouble."),
    some(
      figures.unsafeDepartures,
      "departure is",
      "departures are",
      "oversold, cancelled with tickets held, or cannot be planned.",
    ),
    some(
      figures.silentDepartures,
      "departure has",
      "departures have",
      "had no bookings for two days or more.",
    ),
    some(figures.rejectedBookings, "row of bookings", "rows of bookings", "could not be read."),
    some(figures.undeliveredAlerts, "alert has", "alerts have", "not reached the webhook."),
  ];
}
