import { select, type Store } from "../db/database";

export interface HistorySpan {
  days: number;
  first: string | null;
  last: string | null;
  hasUndated: boolean;
}

export async function historySpans(store: Store, classIds: number[]): Promise<Map<number, HistorySpan>> {
  const rows = await select<HistorySpan & { id: number }>(
    store,
    `SELECT c.id, count(DISTINCT d.date)::int AS days, min(d.date)::text AS first, max(d.date)::text AS last, bool_or(d."classId" IS NOT NULL AND d.date IS NULL) AS "hasUndated"
     FROM unnest($1::int[]) c (id) LEFT JOIN "Demand" d ON d."classId" = c.id GROUP BY c.id`,
    [classIds],
  );
  return new Map(rows.map(({ id, ...span }) => [id, span]));
}
