import { entryOf, unique } from "@/lib/collections";
import { questionError, type Question } from "@/lib/errors";
import { boardingDays } from "@/lib/rail/network/stop-times";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { TrainSpec } from "@/lib/rail/network/train";
import { addDays } from "@/lib/service-date";
import { counted, listedFew } from "@/lib/text";
import type { TrainMatcher } from "../matching/train-matcher";
import type { DatedBy } from "../read-options";
import type { Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";
import { plainWords } from "../values/vocabulary";
import type { DemandValues } from "./demand-values";
import { placeOnTrains, type Placer } from "./read-demand";

/** Puts each sale on the departure that carried it, where a train takes passengers on after midnight. */
export class DepartureDates {
  /** The table, to be read with `place`. */
  readonly reading: Reading;
  readonly place: Placer;
  /** By train and ticket, the days from the departure's date to boarding. Undefined for a train of one day. */
  private readonly delays: (number[] | undefined)[];
  private readonly datedBy: DatedBy | undefined;
  private readonly boardingDates = new Set<string>();
  private readonly shifts = new Map<number, Map<string, string>>();
  private readonly partial = new Set<string>();

  constructor(
    reading: Reading,
    private readonly matcher: TrainMatcher,
  ) {
    const { layout, options } = reading;
    const hasDates = layout.columns.date !== undefined || layout.spread?.field === "date";
    this.datedBy = options.datedBy ?? (hasDates ? statedBy(reading) : "departure");
    const needsNoShift = ({ times }: TrainSpec): boolean =>
      this.datedBy
        ? this.datedBy === "departure"
        : Boolean(times?.some(({ isOnTrainDate }) => isOnTrainDate));
    this.delays = matcher.trains.map((train) => (needsNoShift(train) ? undefined : ticketDelays(train)));
    this.reading = reading;
    const onTrains = (this.place = placeOnTrains(matcher));
    if (!this.delays.some(Boolean)) return;

    // A date to keep is a departure's, so its rows can be told only once their trains and stops are known.
    const wanted = hasDates ? options.date : undefined;
    if (wanted) this.reading = { ...reading, options: { ...options, date: undefined } };
    const possible =
      wanted &&
      new Set(
        unique([0, ...this.delays.flatMap((days) => unique(days ?? []))]).map((days) =>
          addDays(wanted, days),
        ),
      );
    this.place = (record, passengers, values) => {
      if (!values?.date) return onTrains(record, passengers);
      this.boardingDates.add(values.date);
      if (possible && !possible.has(values.date)) return filterOut(record);
      const target = onTrains(record, passengers);
      if (!target || record.failed) return target;
      const delay = this.delays[target.train]?.[target.pair];
      if (delay) this.moveBack(values, delay, record, target.train);
      return wanted && values.date !== wanted ? filterOut(record) : target;
    };
  }

  /** The tickets of a departure that are boarded on dates that the file does not have. Ask once it has been read. */
  unseenTickets(train: number, date: string | null): Set<number> | undefined {
    const delays = this.delays[train];
    if (!delays || date === null || this.datedBy !== "boarding") return undefined;
    const lacking = unique(delays).filter((days) => !this.boardingDates.has(this.shifted(date, days)));
    if (lacking.length === 0) return undefined;
    this.partial.add(`${this.matcher.trains[train]!.name} on ${date}`.trim());
    return new Set(delays.flatMap((days, ticket) => (lacking.includes(days) ? ticket : [])));
  }

  /** Tells of the departures in which `unseenTickets` found any. */
  notePartial(): void {
    if (this.partial.size > 0)
      this.reading.ledger.notes.add(
        `The file has only some of the boarding dates of ${counted(this.partial.size, "departure")}: ${listedFew([...this.partial].sort(), 5)}. Load the days before and after it to complete them.`,
      );
  }

  private moveBack(values: DemandValues, days: number, record: TableRecord, train: number): void {
    if (!this.datedBy) throw questionError(datesQuestion(record, this.matcher.trains[train]!));
    values.date = this.shifted(values.date!, -days);
    if (values.daysAhead !== null) values.daysAhead = Math.max(0, values.daysAhead - Math.max(0, days));
  }

  private shifted(date: string, days: number): string {
    const known = this.shifts.get(days) ?? entryOf(this.shifts, days, () => new Map<string, string>());
    return known.get(date) ?? entryOf(known, date, () => addDays(date, days));
  }
}

function ticketDelays({ stops, times }: TrainSpec): number[] | undefined {
  const days = boardingDays(stops, times);
  return days && ticketsOf(stops).map(({ from }) => days[from]!);
}

/** A row that is not wanted is not judged either. */
function filterOut(record: TableRecord): undefined {
  record.faults = [];
  record.setAside("filtered");
  return undefined;
}

/** What the headers say of the dates. A quota file's are always those of departures. */
function statedBy({ layout: { headers, columns } }: Reading): DatedBy | undefined {
  const header = plainWords(headers[columns.date ?? -1] ?? "");
  if (/^(boarding date|date of boarding)$/.test(header)) return "boarding";
  const isQuotaFile = headers.includes("demand") && headers.some((name) => /^quota(_|$)/.test(name));
  return isQuotaFile || /^(train (start|origin)|service|operating) (date|day)$/.test(header)
    ? "departure"
    : undefined;
}

function datesQuestion(record: TableRecord, { name }: TrainSpec): Question {
  return {
    text: `${name ? `Train ${name}` : "The train"} runs past midnight, and the passengers on line ${record.row.line} board on another date than the train's own. Which date does the file give?`,
    flag: "--dated-by boarding|departure",
    choices: [
      { label: "The day on which passengers board", options: { datedBy: "boarding" } },
      { label: "The day on which the train sets out", options: { datedBy: "departure" } },
    ],
  };
}
