import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/runtime/log";
import { webhookUrl } from "@/lib/runtime/settings";
import { runBacktest } from "../backtests/backtest-job";
import { rejectedRetrier } from "../bookings/accept-bookings";
import { dropOldRejected } from "../bookings/rejected-bookings";
import { settleLeftDepartures } from "../bookings/settle-bookings";
import { store } from "../db/database";
import { dropOldDeleted } from "../deleted/kept-rows";
import { refreshFleetPart } from "../fleet/refresh-fleet";
import { runImport, runPreview } from "../imports/import-jobs";
import { startDay } from "../in-force/start-day";
import { callWebhook, noteNewTroubles } from "../monitoring/webhook";
import { dropOldJobs, isPlanning, JOB_KINDS } from "../queue/queue";
import { attempt, repeat } from "../queue/repeat";
import type { JobHandlers } from "../queue/run-job";
import { takeJobs } from "../queue/take-jobs";
import { Turns } from "../queue/turns";
import { refreshNetworkPart } from "../railway/pending-standings";
import { planPart } from "../runs/plan-part";
import { runSchedules } from "../runs/run-schedules";
import { refreshStandings } from "../standings/refresh-standings";
import { prune } from "../upkeep/prune";
import { startDuePrune } from "../upkeep/retention";
import { dropOldUploads } from "../uploads/uploads";

const HANDLERS: Required<JobHandlers> = {
  plan: planPart,
  outlook: refreshFleetPart,
  network: refreshNetworkPart,
  preview: runPreview,
  import: runImport,
  backtest: runBacktest,
  prune: () => prune({}),
  notify: callWebhook,
};

const SWEEP_MS = 2000;
const STOP_MS = 2000;

/** Takes jobs and does the chores until the function that it gives is called. */
export async function startWorker(): Promise<() => Promise<void>> {
  let isStopping = false;
  const turns = new Turns();
  const others = JOB_KINDS.filter((kind) => kind !== "plan" && (kind !== "notify" || webhookUrl()));
  // Two parts of a run at once, so that one is planned while Postgres reads or stores the other.
  const lanes = [
    { kinds: ["plan" as const], atOnce: 2 },
    { kinds: others, atOnce: others.length },
  ];
  const stopJobs = await takeJobs(HANDLERS, lanes, { turns, isWorker: true });

  const chores = [
    dropOldJobs,
    dropOldUploads,
    dropOldRejected,
    dropOldDeleted,
    startDay,
    rejectedRetrier(),
    settleLeftDepartures,
    runSchedules,
    startDuePrune,
    noteNewTroubles,
  ];
  const stopChores = repeat(SWEEP_MS, async () => {
    for (const chore of chores) if (!isStopping) await attempt(chore);
  });
  // A run changes the standings of all that it plans, so they wait for its end.
  const mayGoOn = async (): Promise<boolean> =>
    !isStopping && !turns.isWanted && !(await isPlanning(store()));
  const stopStandings = repeat(SWEEP_MS, () => turns.take(false, () => refreshStandings(mayGoOn)));
  log.debug("worker started");

  return async () => {
    isStopping = true;
    await Promise.all([
      stopJobs(),
      stopChores(),
      Promise.race([stopStandings(), sleep(STOP_MS, undefined, { ref: false })]),
    ]);
  };
}
