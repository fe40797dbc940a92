import { sum } from "@/lib/collections";
import { isHarm, type CauseKind } from "@/lib/demand/standing/causes";
import type { Standing } from "@/lib/demand/standing/standing";
import { LOCKS } from "@/lib/runtime/locks";
import type { StandingSummary } from "@/lib/schemas/results/desk";
import type { Transaction } from "../db/database";
import type { PastFigures } from "./load-past";
import type { StoredSituation } from "./load-situations";

/** What Today and the departure's page say of a standing, besides its names. */
export function summaryOf(
  { plan, draft, draftRunId, bookings }: StoredSituation,
  standing: Standing,
): StandingSummary {
  const { causes, likely, refused, load, controls } = standing;
  // Planning again is offered only where it gains. A draft is there already, so its loss is told too.
  const gain = draft || standing.gain?.worth ? standing.gain : null;
  return {
    causes: causes.map(({ kind, text }) => ({ kind, text })),
    passengersToGain: Math.round(gain?.passengers ?? 0) || 0,
    revenueToGain: likely?.revenue === null || !likely ? null : (gain?.revenue ?? 0),
    loadToGain: gain?.loadFactor ?? 0,
    isWorthActing: (gain?.worth ?? 0) > 0,
    likelyPassengers: likely?.passengers ?? null,
    refused,
    load,
    sold: bookings ? sum(controls.sold) + sum(bookings.strays?.tickets.map(({ sold }) => sold) ?? []) : null,
    planId: plan?.id ?? null,
    draftId: draft?.id ?? null,
    draftRunId,
  };
}

export interface StandingRow {
  classId: number;
  date: string;
  load: number | null;
  lack: string | null;
  stalePlanId: number | null;
  cause: CauseKind | null;
  weight: number;
  refused: number;
  signs: string[];
  content: StandingSummary | null;
}

/** What Network and Results read of a standing. */
export interface RailwayFigures extends PastFigures {
  revisionId: number;
  isPast: boolean;
}

/** Among departures with as much to gain, those that refuse more come first. This keeps that part of a weight under 1. */
const MANY_REFUSED = 1000;

export function rowOf(classId: number, situation: StoredSituation, standing: Standing): StandingRow {
  const { date, today, lack = null, plan } = situation;
  const { load, gain, refused } = standing;
  const causes = date < today ? [] : standing.causes.filter(({ isQuiet }) => !isQuiet);
  const [first] = causes;
  return {
    classId,
    date,
    load,
    lack,
    stalePlanId: plan && plan.changes.length > 0 ? plan.id : null,
    cause: first?.kind ?? null,
    weight:
      first && isHarm(first.kind)
        ? (first.people ?? 0)
        : Math.round(gain?.worth ?? 0) + refused / (refused + MANY_REFUSED),
    refused: Math.round(refused),
    signs: causes.map(({ kind, detail = "" }) => `${kind} ${detail}`),
    content: first ? summaryOf(situation, { ...standing, causes }) : null,
  };
}

/** One that has been set aside stays so while it has no new cause. A cause that ends and comes back is new. */
export async function storeStandings(
  tx: Transaction,
  rows: readonly (StandingRow & RailwayFigures)[],
): Promise<void> {
  await tx.sql.query(
    `INSERT INTO "Standing" AS old ("classId", date, load, lack, "stalePlanId", cause, weight, refused, signs, content, "revisionId", "isPast", carriage, comparison, earned)
     SELECT "classId", date, load, lack, "stalePlanId", cause, weight, refused, signs, content, "revisionId", "isPast", carriage, comparison, earned
     FROM json_populate_recordset(NULL::"Standing", $1) JOIN "TrainClass" c ON c.id = "classId"
     ON CONFLICT ("classId", date) DO UPDATE SET (load, lack, "stalePlanId", cause, weight, refused, signs, content, "revisionId", "isPast", carriage, comparison, earned, "signsSetAside") = (
       excluded.load, excluded.lack, excluded."stalePlanId", excluded.cause, excluded.weight, excluded.refused, excluded.signs, excluded.content,
       excluded."revisionId", excluded."isPast", excluded.carriage, excluded.comparison, excluded.earned,
       ARRAY(SELECT unnest(old."signsSetAside") INTERSECT SELECT unnest(excluded.signs)))`,
    [JSON.stringify(rows)],
  );
}

/** Standings are written by one transaction at a time, since triggers add them all to the same few totals. */
export async function lockStandings({ sql }: Transaction): Promise<void> {
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.standingTotals]);
}

/** An SQL condition on a standing. One that was worked out before its departure left says nothing of what it sold. */
export const isOfItsTime = (today: string): string =>
  `"revisionId" IS NOT NULL AND "isPast" = (date < ${today})`;
