import { z } from "zod";
import { unique } from "@/lib/collections";
import { ConflictError, InputError, NotFoundError } from "@/lib/errors";
import { CONTROL_FILES } from "@/lib/files/write/control-tables";
import {
  LAPSE_COLUMNS,
  PLAIN_QUOTA_COLUMNS,
  withBucketColumns,
  type QuotaSheet,
  type RuleQuotas,
} from "@/lib/files/write/quota-table";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { wayOf } from "@/lib/rail/policy/aims";
import type { Terms } from "@/lib/rail/policy/policy";
import { id, text } from "@/lib/schemas/common";
import { planExportSchema, type PlanExport } from "@/lib/schemas/exports";
import { planFilterSchema } from "@/lib/schemas/plans";
import { select, store, type Store } from "../db/database";
import { remembering } from "../db/remember";
import { stopNamer } from "../network/station-names";
import { Download, downloadResult } from "../operation/download";
import { query } from "../operation/operation";
import { loadRun } from "../runs/run-state";
import { chartsOnSale } from "../stored-plans/chart-plans";
import type { Offer } from "../stored-plans/offers";
import type { StoredPlan } from "../stored-plans/stored-plan";
import { listForExport, loadListed, type Listed } from "./list-for-export";
import { writeSheets } from "./write-sheets";

/** More would outlive the young generation of the heap, which costs more than the queries saved. */
const QUOTAS_AT_ONCE = 20_000;

/** A plan's stops under today's names, and their pairs. */
interface Line {
  stops: Stop[];
  tickets: Ticket[];
}

const needsClaims = (columns: readonly string[]): boolean =>
  columns.includes("exact") || columns.includes("claim");

const changesFigures = ({ demandScale, parameters }: Terms): boolean =>
  demandScale !== undefined || parameters.farePerKm !== undefined;

function sellingOf(plan: StoredPlan | Offer): RuleQuotas["selling"] {
  if (!("event" in plan)) return wayOf(plan.terms.selling);
  if (plan.event !== "published" && plan.event !== "withdrawn") return "closed";
  return plan.event === "withdrawn" || plan.cuts.includes("outrun")
    ? "first-come"
    : wayOf(plan.terms.selling);
}

/** The stored controls. The rule is run again only for the figures before rounding, which are not stored. */
async function sheetOf(
  plan: StoredPlan | Offer,
  { stops, tickets }: Line,
  columns: readonly string[],
): Promise<QuotaSheet> {
  const { id, trainId, classId, trainName, className, date, rule, inputs, terms, controls, pool } = plan;
  const offer = "event" in plan ? plan : undefined;
  const planning =
    needsClaims(columns) || changesFigures(terms)
      ? planningOf(inputs, terms, { whole: needsClaims(columns), lenient: offer?.isDerived })
      : undefined;
  const exact = !columns.includes("exact")
    ? []
    : offer?.isDerived
      ? controls.planned
      : (await allocate(planning!, rule)).exact;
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
    ids: { plan: offer && offer.event !== "published" ? undefined : id, train: trainId, class: classId },
    outcomes: [{ rule, selling: sellingOf(plan), controls, exact, pool, lapse: offer?.lapse }],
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
  function load(batch: readonly Listed[] = []): Promise<(StoredPlan | Offer)[]> {
    const loading = loadListed(source, batch, needsClaims(columns));
    // The reader may stop before it is awaited.
    loading.catch(() => {});
    return loading;
  }
  let next = load(batches[0]);
  for (const index of batches.keys()) {
    progress.share = index / batches.length;
    const loaded = await next;
    next = load(batches[index + 1]);
    const unnamed = unique(loaded.map(({ inputs }) => inputs.stops)).filter((stops) => !lines.has(stops));
    if (unnamed.length > 0) {
      const named = await stopNamer(source, unnamed);
      for (const stops of unnamed) lines.set(stops, { stops: named(stops), tickets: ticketsOf(stops) });
    }
    const charts = (CONTROL_FILES as readonly string[]).includes(file)
      ? []
      : await chartsOnSale(source, loaded);
    for (const [place, plan] of loaded.entries())
      yield { ...(await sheetOf(plan, lines.get(plan.inputs.stops)!, columns)), seatChart: charts[place] };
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
    "Download the controls of saved plans as one streamed file. With no ids, run or status, those in force, with cancelled departures closed. A plan in force is written as it is on sale",
  heavy: "download",
  input: z.object({
    ids: z.array(id).min(1).max(1000).optional(),
    ...planFilterSchema.shape,
    search: text
      .default("")
      .describe("Only the plans whose name or train has this text, as in the list of plans"),
    ...planExportSchema.shape,
    columns: planExportSchema.shape.columns.unwrap().optional().meta({
      default: PLAIN_QUOTA_COLUMNS,
      description: "Left out, they also tell of any ceilings that lapse",
    }),
  }),
  result: downloadResult,
  async run({ ids, columns: named, ...rest }, tx) {
    const input = { ...rest, columns: named ?? PLAIN_QUOTA_COLUMNS };
    const status = input.status ?? (ids || input.runId ? undefined : "published");
    if (input.runId && (await loadRun(tx, input.runId)).status === "running")
      throw new ConflictError("This run has not finished.");
    const plans = await listForExport(tx, { ...input, status }, ids);
    if (ids && !input.status && new Set(plans.map((plan) => plan.id)).size < new Set(ids).size)
      throw new NotFoundError("plan");
    if (input.file === "seats") await requireSomeChart(tx, plans);
    const subject =
      ids?.length === 1
        ? `plan ${ids[0]}`
        : [input.runId ? `run ${input.runId}` : (status ?? "plans"), input.from, input.to]
            .filter(Boolean)
            .join(" ");
    const progress = { share: 0 };
    const columns = plans.some((plan) => plan.hasBuckets) ? withBucketColumns(input.columns) : input.columns;
    // A script that names its columns gets no others for this, since it can sell safely without them.
    const tellsLapse = !named && plans.some(({ item }) => item?.lapsesOn);
    const { fileName, content } = writeSheets(subject, sheetsOf(plans, input, progress), [], {
      ...input,
      columns: tellsLapse ? [...columns, ...LAPSE_COLUMNS] : columns,
    });
    return new Download(fileName, content, progress);
  },
});
