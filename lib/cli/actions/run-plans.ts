import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@/lib/errors";
import type { PolicyChoice } from "@/lib/rail/policy/aims";
import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { store } from "@/lib/server/db/database";
import { loadClock } from "@/lib/server/db/load-clock";
import { trainIdsNamed } from "@/lib/server/network/find-trains";
import { takeJobs } from "@/lib/server/queue/take-jobs";
import { publishRun } from "@/lib/server/runs/finish-run";
import { planPart } from "@/lib/server/runs/plan-part";
import { getRun } from "@/lib/server/runs/review-run";
import { loadRun } from "@/lib/server/runs/run-state";
import { getRunTrains } from "@/lib/server/runs/run-trains";
import { startRun } from "@/lib/server/runs/start-run";
import { addDays, isServiceDate } from "@/lib/service-date";
import { counted, trainAndClass } from "@/lib/text";
import type { SettingsFlags } from "../flags/settings-flags";
import { loadSettings } from "../input/load-settings";
import { withDatabase } from "../input/with-database";
import { print, warn } from "../output/print";
import { progressBar } from "../output/progress";

export type PlanFlags = SettingsFlags &
  PolicyChoice & {
    ignoreUpTo?: number;
    reviewAbove?: number;
    from?: string;
    to?: string;
    days?: number;
    train?: string[];
    search?: string;

    saved?: boolean;
    demand?: "forecast" | "mean";
    name?: string;
    publish?: boolean;
    strict?: boolean;
    json?: boolean;
  };

const WAIT_MS = 100;

/** Takes parts as a worker does, so none is needed. */
async function workOn(runId: number): Promise<void> {
  const bar = progressBar();
  const stop = await takeJobs({ plan: planPart }, [{ kinds: ["plan"], atOnce: 1 }]);
  try {
    for (let run; (run = await loadRun(store(), runId)).status === "running"; await sleep(WAIT_MS))
      bar.show(run.progress, run.secondsLeft === null ? "" : `${run.secondsLeft} s left`);
  } finally {
    bar.clear();
    await stop();
  }
}

export async function runPlans(flags: PlanFlags): Promise<void> {
  const { days = 1, search, rule, aim, selling, demand, name, ignoreUpTo, reviewAbove } = flags;
  if (flags.from !== undefined && !isServiceDate(flags.from))
    throw new InputError("--from must be a date such as 2025-01-31");
  if (flags.sold)
    throw new InputError(
      "--sold is about one departure. Plan that one on the Compare screen, or with `allocate`",
    );
  const settings = await loadSettings(flags);
  await withDatabase(async () => {
    await settleLeftDepartures();
    const from = flags.from ?? addDays((await loadClock(store())).today, 1);
    const trainIds = flags.train && (await trainIdsNamed(store(), flags.train));
    const { id } = await startRun({
      from,
      to: flags.to ?? addDays(from, days - 1),
      trainIds,
      search,
      rule,
      aim,
      selling,
      ignoreUpTo,
      reviewAbove,
      useSaved: flags.saved ?? !(rule ?? aim),
      settings,
      demand,
      name,
    });
    await workOn(id);
    const run = await getRun({ id });
    const { totals, faults } = run.review!;
    for (const { trainName, className, date, message } of faults)
      warn(`${`${trainName} ${className}`.trim()}, from ${date}: ${message}`);
    for (const { trainName, className, busiest, warnings } of (await getRunTrains({ id })).items)
      for (const warning of warnings)
        warn(`${trainAndClass(trainName, className)}, ${busiest.date}: ${warning}`);
    if (totals.plans === 0) throw new InputError(`run ${id} made no plan`);
    if (flags.strict && faults.length > 0)
      throw new InputError(`not every train could be planned, so run ${id} stays a draft`);
    const { newer = 0 } = flags.publish ? await publishRun({ id, unreviewed: true, keepNewer: true }) : {};
    if (newer > 0)
      warn(
        `${counted(newer, "departure keeps", "departures keep")} a plan that was published during the run`,
      );
    const { status, waiting } = await loadRun(store(), id);
    if (waiting > 0)
      warn(
        `${counted(waiting, "plan moves", "plans move")} more than ${counted(reviewAbove!, "seat")}, and ${waiting === 1 ? "waits" : "wait"} for review in run ${id}`,
      );
    const summary = `Run ${id}: ${counted(totals.plans, "plan")} for ${counted(totals.trains, "train")}, ${counted(totals.passengers, "passenger")}, ${totals.turnedAway.toLocaleString("en-GB")} refused. ${totals.unchanged > 0 ? `${counted(totals.unchanged, "plan is", "plans are")} already in force. ` : ""}${flags.publish ? "Published" : "Not published"}.`;
    await print(`${flags.json ? JSON.stringify({ ...run, status, waiting }) : summary}\n`);
  });
}
