import { z } from "zod";
import { unique } from "@/lib/collections";
import { hasBuckets } from "@/lib/rail/network/buckets";
import type { Coach } from "@/lib/rail/network/coaches";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { withStations } from "@/lib/rail/policy/date-limits";
import type { Terms } from "@/lib/rail/policy/policy";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { coachesResult, stopsResult, ticketResult } from "@/lib/schemas/results/network";
import { settingsSchema } from "@/lib/schemas/settings";
import { select, type Store, type Transaction } from "../db/database";
import { remembered } from "../db/remember";

/** What many plans share. Its stored form always lists the tickets, for the SQL views. */
const basisSchema = z.object({
  stops: stopsResult,
  fares: z.array(z.string().nullable()),
  settings: settingsSchema,
  coaches: coachesResult.optional(),
  /** Plans with buckets have it since release 0.3.0. */
  evensBuckets: z.boolean().optional(),
});
export type Basis = z.output<typeof basisSchema> & Pick<DepartureInputs, "tickets"> & { terms: Terms };
const ticketsSchema = z.object({ tickets: z.array(ticketResult) });

export function loadBases(store: Store, wanted: readonly string[]): Promise<Map<string, Basis>> {
  const hashes = unique(wanted);
  return remembered(store, "bases", hashes.join(), () => selectBases(store, hashes));
}

async function selectBases(store: Store, hashes: readonly string[]): Promise<Map<string, Basis>> {
  const rows = await select<{
    hash: string;
    content: unknown;
    hasBuckets: boolean;
    stations: string[] | null;
  }>(
    store,
    `SELECT hash, "hasBuckets", CASE WHEN "hasBuckets" THEN content ELSE content - 'tickets' END AS content,
       CASE WHEN EXISTS (SELECT FROM "StationMerge") THEN ARRAY(SELECT id::text FROM basis_stops WHERE hash = b.hash ORDER BY position) END AS stations
     FROM "PlanBasis" b WHERE hash = ANY($1)`,
    [hashes],
  );
  return new Map(
    rows.map(({ hash, content, hasBuckets, stations }) => {
      const basis = followMerges(basisSchema.parse(content), stations);
      return [
        hash,
        { ...basis, ...(hasBuckets && ticketsSchema.parse(content)), terms: termsOf(basis.settings) },
      ];
    }),
  );
}

/** `stations` has the id that each stop's station goes by today. */
function followMerges(
  basis: z.output<typeof basisSchema>,
  stations: string[] | null,
): z.output<typeof basisSchema> {
  if (!stations) return basis;
  const ids = new Map(basis.stops.map(({ station }, position) => [station, stations[position]!]));
  return {
    ...basis,
    stops: basis.stops.map((stop) => ({ ...stop, station: ids.get(stop.station)! })),
    settings: withStations(basis.settings, (reference) => ids.get(reference) ?? reference),
  };
}

export type NewBasis = Pick<DepartureInputs, "stops" | "fares"> & {
  tickets: Ticket[];
  settings: PlanSettings;
  coaches?: Coach[];
  evensBuckets?: boolean;
};

/** Stores those that are new, by their hashes. It does so in one order, so that two writers never wait for each other. */
export async function storeBases({ sql }: Transaction, bases: ReadonlyMap<string, NewBasis>): Promise<void> {
  for (const [hash, basis] of [...bases].sort(([a], [b]) => (a < b ? -1 : 1)))
    await sql.query(
      `INSERT INTO "PlanBasis" (hash, content, "hasBuckets") VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
      [hash, basis, hasBuckets(basis.tickets)],
    );
}
