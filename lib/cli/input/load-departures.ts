import { unique } from "@/lib/collections";
import { InputError, placed } from "@/lib/errors";
import { readDepartures, type NamedDeparture } from "@/lib/files/departures/read-departures";
import { readTicketCounts } from "@/lib/files/departures/read-ticket-counts";
import { readAnswering } from "@/lib/files/departures/share-options";
import { withBucketColumns, type QuotaColumn } from "@/lib/files/write/quota-table";
import { isInBucket } from "@/lib/rail/network/buckets";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { stationFinder, stretchName, stretchOf } from "@/lib/rail/network/station-refs";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import type { Terms } from "@/lib/rail/policy/policy";
import { soldTickets } from "@/lib/rail/policy/sold-tickets";
import { termsOf } from "@/lib/schemas/plan-settings";
import { quoted } from "@/lib/text";
import type { PlanningFlags } from "../flags/planning-flags";
import { toImportOptions } from "../flags/table-flags";
import { departureName, reportTally, warn } from "../output/print";
import { flaggedLimits, loadSettings } from "./load-settings";
import { sourceAt } from "./source-at";

export interface DepartureToPlan extends NamedDeparture {
  /** Blank for a plan on a mean. */
  date: string;
  terms: Terms;
}

/** Every train and class in the files that the flags name, each with its terms. */
export async function loadDepartures(
  flags: PlanningFlags & { coaches?: string; bookings?: string; current?: string },
  { keepDays = false, learnBefore }: { keepDays?: boolean; learnBefore?: string } = {},
): Promise<DepartureToPlan[]> {
  const terms = termsOf(await loadSettings(flags));
  const files = {
    stops: await sourceAt(flags.stops),
    demand: await sourceAt(flags.demand),
    coaches: flags.coaches === undefined ? undefined : await sourceAt(flags.coaches),
    fares: flags.fares === undefined ? undefined : await sourceAt(flags.fares),
    bookings: flags.bookings === undefined ? undefined : await sourceAt(flags.bookings),
    buckets: flags.buckets === undefined ? undefined : await sourceAt(flags.buckets),
    counts: await Promise.all(
      [flags.sold, flags.current].flatMap((path) => (path === undefined ? [] : sourceAt(path))),
    ),
  };
  const departures = await readDepartures(
    files,
    toImportOptions(flags),
    ({ name }, tally) => reportTally(name, tally),
    { keepDays, learnBefore },
  );
  for (const train of unique(
    departures.filter(({ dates }) => dates.length === 0 && !("asOf" in flags)).map(({ train }) => train),
  ))
    warn(
      `Train ${train} has no demand${flags.date ? ` on ${flags.date}` : ""}, so ${keepDays ? "it is left out" : "its quotas are 0"}.`,
    );
  requireFlagsApply(flags, departures);

  const sold = flags.sold === undefined ? [] : await loadCounts(flags.sold, "sold", departures, flags);
  return departures.map((departure, index) => ({
    ...departure,
    date: flags.date ?? (departure.dates.length === 1 ? (departure.dates[0] ?? "") : ""),
    terms: { ...terms, sold: [...(terms.sold ?? []), ...soldTickets(departure.stops, sold[index] ?? [])] },
  }));
}

/** A departure's inputs, divided among its buckets if it has any. */
export function inputsOf(departure: NamedDeparture): DepartureInputs {
  return inputSplitter(departure.bucketed, departure.fares)(departure);
}

/** The quota file's columns, if they are not the plain ones. */
export function columnsFor(departures: readonly NamedDeparture[]): QuotaColumn[] | undefined {
  return departures.some(({ bucketed }) => bucketed) ? withBucketColumns() : undefined;
}

const FOR_EVERY_FILE = [
  "train",
  "date",
  "class",
  "encoding",
  "decimal",
  "dateOrder",
  "origins",
  "cancelled",
  "skipUnknown",
  "stations",
] as const;

/** A file of quotas or sales. The flags for a table's layout are about the demand file, so it gets only those that it asks for. */
export async function loadCounts(
  path: string,
  what: "quotas" | "sold",
  departures: NamedDeparture[],
  flags: PlanningFlags,
): Promise<(number[] | null)[]> {
  const given = toImportOptions(flags);
  const own = Object.fromEntries(FOR_EVERY_FILE.map((key) => [key, given[key]]));
  const source = await sourceAt(path);
  const { counts, tally } = await readAnswering(own, given, (options) =>
    readTicketCounts(source, what, departures, options),
  );
  reportTally(source.name, tally);
  return counts;
}

/** A settings file may be meant for other trains too, but a flag that fits no train is a slip. */
function requireFlagsApply(flags: PlanningFlags, departures: NamedDeparture[]): void {
  for (const { origin, destination } of flaggedLimits(flags)) {
    const isSold = departures.some(({ stops }) => {
      const find = stationFinder(stops);
      return indexByPair(stops, ticketsOf(stops)).has(pairKey(find(origin) ?? "", find(destination) ?? ""));
    });
    if (!isSold)
      throw new InputError(`no train sells a ticket from ${quoted(origin)} to ${quoted(destination)}`);
  }
  for (const { bucket } of flaggedLimits(flags))
    if (bucket && !departures.some(({ bucketed }) => bucketed?.some((ticket) => isInBucket(ticket, bucket))))
      throw new InputError(`no train has a bucket ${quoted(bucket)}`);
  for (const block of flags.block ?? [])
    if (!departures.some(({ stops }) => stretchOf(stops, block)))
      throw new InputError(`no train runs ${stretchName(block)}`);
}

/** Does some planning, and puts the train's name in front of its notes and of any mistake. */
export async function onDeparture<Result extends { notes: string[] }>(
  departure: NamedDeparture,
  plan: () => Result | Promise<Result>,
): Promise<Result> {
  const name = departureName(departure);
  try {
    const result = await plan();
    for (const note of result.notes) warn(name ? `${name}: ${note}` : note);
    return result;
  } catch (error) {
    throw name ? placed(name, error) : error;
  }
}
