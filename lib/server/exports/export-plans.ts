import { z } from "zod";
import { unique, zeros } from "@/lib/collections";
import { ConflictError, InputError, NotFoundError } from "@/lib/errors";
import { CONTROL_FILES } from "@/lib/files/write/control-tables";
import { withBucketColumns, type QuotaSheet } from "@/lib/files/write/quota-table";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { closedControls } from "@/lib/rail/controls/controls";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { Terms } from "@/lib/rail/policy/policy";
import { id } from "@/lib/schemas/common";
import { planExportSchema, type PlanExport } from "@/lib/schemas/exports";
import { planFilterSchema } from "@/lib/schemas/plans";
import { select, store, type Store } from "../db/database";
import { remembering } from "../db/remember";
import { stopNamer } from "../network/station-names";
import { Download, downloadResult } from "../operation/download";
import { query } from "../operation/operation";
import { loadRun } from "../runs/run-state";
import { planCondition } from "../stored-plans/find-plans";
import { loadSeatCharts } from "../stored-plans/seat-charts";
import { loadPlans, PLANS, TRAIN_NAME, type StoredPlan } from "../stored-plans/stored-plan";
import { writeSheets } from "./write-sheets";

/** More would outlive the young generation of the heap, which costs more than the queries saved. */
const QUOTAS_AT_ONCE = 20_000;

interface Listed {
  id: number;
  size: number;
  hasBuckets: boolean;
  /** Set for a departure that does not run, which borrows the plan's tickets only to close them. */
  cancelledOn: string | null;
}

/** A plan's stops under today's names, and their pairs. */
interface Line {
  stops: Stop[];
  tickets: Ticket[];
}

const needsClaims = (columns: readonly string[]): boolean =>
  columns.includes("exact") || columns.includes("claim");

const changesFigures = ({ demandScale, parameters }: Terms): boolean =>
  demandScale !== undefined || parameters.farePerKm !== undefined;

/** The stored controls. The rule is run again only for the figures before rounding, which are not stored. */
async function sheetOf(
  plan: StoredPlan,
  { stops, tickets }: Line,
  columns: readonly string[],
): Promise<QuotaSheet> {
  const { id, trainId, classId, trainName, className, date, rule, inputs, terms, controls, pool } = plan;
  const planning =
    needsClaims(columns) || changesFigures(terms)
      ? planningOf(inputs, terms, { whole: needsClaims(columns) })
      : undefined;
  const exact = columns.includes("exact") ? (await allocate(planning!, rule)).exact : [];
  return {
    stops,
    tickets: inputs.tickets ?? tickets,
    seats: inputs.seats,
    demand: (planning ?? inputs).demand,
    fares: (planning ?? inputs).fares,
    claims: planning?.claims ?? [],
    train: trainName,
    className,
    date: date ?? "",
    ids: { plan: id, train: trainId, class: classId },
    outcomes: [{ rule, controls, exact, pool }],
  };
}

function closedOn(date: string, sheet: QuotaSheet): QuotaSheet {
  const [noSeats, none] = [zeros(sheet.seats.length), zeros(sheet.tickets.length)];
  const controls = closedControls(noSeats.length, none.length);
  return {
    ...sheet,
    date,
    seats: noSeats,
    demand: none,
    claims: none,
    ids: { ...sheet.ids!, plan: undefined },
    outcomes: [{ rule: sheet.outcomes[0]!.rule, controls, exact: none, pool: noSeats }],
  };
}

function batchesOf(plans: readonly Listed[]): Listed[][] {
  const batches: Listed[][] = [];
  let size = Infinity;
  for (const plan of plans) {
    if (size >= QUOTAS_AT_ONCE) {
      batches.push([]);
      size = 0;
    }
    batches.at(-1)!.push(plan);
    size += plan.size;
  }
  return batches;
}

/**
 * A few at a time, so that a season streams in little memory and holds no connection while the reader is slow.
 * Postgres reads each batch while the one before is written.
 */
async function* sheetsOf(
  plans: Listed[],
  { columns, file }: PlanExport,
  progress: Download["progress"],
): AsyncGenerator<QuotaSheet> {
  const [batches, source] = [batchesOf(plans), remembering(store())];
  const lines = new WeakMap<Stop[], Line>();
  function load(batch: readonly Listed[] = []): Promise<StoredPlan[]> {
    const ids = batch.map(({ id }) => id);
    const loading = loadPlans(source, ids, { withVariance: needsClaims(columns) });
    // The reader may stop before it is awaited.
    loading.catch(() => {});
    return loading;
  }
  let next = load(batches[0]);
  for (const [index, batch] of batches.entries()) {
    progress.share = index / batches.length;
    const loaded = await next;
    next = load(batches[index + 1]);
    const unnamed = unique(loaded.map(({ inputs }) => inputs.stops)).filter((stops) => !lines.has(stops));
    if (unnamed.length > 0) {
      const named = await stopNamer(source, unnamed);
      for (const stops of unnamed) lines.set(stops, { stops: named(stops), tickets: ticketsOf(stops) });
    }
    const charts = await loadSeatCharts(
      source,
      (CONTROL_FILES as readonly string[]).includes(file) ? [] : loaded,
    );
    for (const [place, plan] of loaded.entries()) {
      const sheet = await sheetOf(plan, lines.get(plan.inputs.stops)!, columns);
      const { cancelledOn } = batch[place]!;
      yield cancelledOn ? closedOn(cancelledOn, sheet) : { ...sheet, seatChart: charts.get(plan.id) };
    }
  }
}

async function requireSomeChart(tx: Store, plans: Listed[]): Promise<void> {
  const found = await select(
    tx,
    `SELECT FROM "Plan" WHERE id = ANY($1) AND "seatChart" IS NOT NULL LIMIT 1`,
    [plans.map(({ id }) => id)],
  );
  if (plans.length > 0 && found.length === 0)
    throw new InputError("None of these plans has a seat chart. List a class's coaches, and plan again.");
}

export const exportPlans = query({
  summary:
    "Download the controls of saved plans as one streamed file. With no ids, run or status, those in force, with cancelled departures closed",
  heavy: "download",
  input: z.object({
    ids: z.array(id).min(1).max(1000).optional(),
    ...planFilterSchema.shape,
    ...planExportSchema.shape,
  }),
  result: downloadResult,
  async run({ ids, ...input }, tx) {
    const status = input.status ?? (ids || input.runId ? undefined : "published");
    if (input.runId && (await loadRun(tx, input.runId)).status === "running")
      throw new ConflictError("This run has not finished.");
    const [condition, values] = planCondition({ ...input, status });
    const isAllInForce = status === "published" && !ids && !input.runId;
    const plans = await select<Listed>(
      tx,
      `SELECT id, cardinality(seats) * cardinality(seats) / 2 + 1 AS size, "cancelledOn",
         "basisHash" IN (SELECT hash FROM "PlanBasis" WHERE "hasBuckets") AS "hasBuckets" FROM (
     SELECT p.id, p.seats, p."basisHash", NULL AS "cancelledOn", ${TRAIN_NAME} AS train, date, "classId" FROM ${PLANS}
     WHERE ${condition} AND ($${values.length + 1}::int[] IS NULL OR p.id = ANY($${values.length + 1}))
     UNION ALL
     SELECT p.id, p.seats, p."basisHash", u.date::text, u."trainName", u.date, u."classId" FROM "Publication" u JOIN "Plan" p ON p.id = u."planId"
     WHERE $${values.length + 2} AND "isLatest" AND event = 'cancelled' AND ($2::int IS NULL OR u."trainId" = $2) AND u.date BETWEEN $3 AND $4) listed
   ORDER BY train, date NULLS FIRST, "classId", id`,
      [...values, ids, isAllInForce],
    );
    if (ids && !input.status && plans.length < new Set(ids).size) throw new NotFoundError("plan");
    if (input.file === "seats") await requireSomeChart(tx, plans);
    const subject =
      ids?.length === 1
        ? `plan ${ids[0]}`
        : [input.runId ? `run ${input.runId}` : (status ?? "plans"), input.from, input.to]
            .filter(Boolean)
            .join(" ");
    const progress = { share: 0 };
    const { fileName, content } = writeSheets(
      subject,
      sheetsOf(plans, input, progress),
      ["each plan's own"],
      plans.some((plan) => plan.hasBuckets) ? { ...input, columns: withBucketColumns(input.columns) } : input,
    );
    return new Download(fileName, content, progress);
  },
});
