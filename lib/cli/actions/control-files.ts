import { groupBy } from "@/lib/collections";
import { controlClass, type ControlledDeparture } from "@/lib/demand/sales/control-class";
import { InputError } from "@/lib/errors";
import { CONTROL_TABLES, type ControlFile } from "@/lib/files/write/control-tables";
import { toCsv, type Cell } from "@/lib/files/write/csv";
import { ruleQuotas } from "@/lib/files/write/quota-table";
import { describeFloorMisses, describeQuota } from "@/lib/rail/explain/describe-quota";
import { chosenPolicy, type PolicyChoice } from "@/lib/rail/policy/aims";
import { datesFrom, isServiceDate } from "@/lib/service-date";
import { listedFew } from "@/lib/text";
import type { PlanningFlags } from "../flags/planning-flags";
import { columnsFor, loadDepartures, onDeparture } from "../input/load-departures";
import { eventsByTrain, loadEvents, warnOfStrayEvents } from "../input/load-events";
import { print } from "../output/print";

export type ControlFlags = PlanningFlags &
  PolicyChoice & {
    bookings?: string;
    asOf: string;
    from: string;
    days: number;
    events?: string;
    file: ControlFile;
    explain?: boolean;
  };

export async function controlFiles(flags: ControlFlags): Promise<void> {
  const { aim, rule, asOf, file, explain } = flags;
  if ((aim ?? rule) === undefined) throw new InputError("give --aim or --rule");
  if (flags.date)
    throw new InputError("--date does not apply here. Give the departures with --from and --days");
  if (flags.sold) throw new InputError("--sold is about one departure. Give --bookings");
  if (explain && file !== "quotas") throw new InputError("--explain is for the quota file");
  if (flags.from < asOf)
    throw new InputError(`--from ${flags.from} is before --as-of ${asOf}, so that departure has left`);
  const dates = datesFrom(flags.from, flags.days);
  if (!isServiceDate(dates.at(-1)!)) throw new InputError("the dates would run past the year 2199");
  const [classes, events] = [
    await loadDepartures(flags, { keepDays: true, learnBefore: asOf }),
    await loadEvents(flags),
  ];
  warnOfStrayEvents(flags, events, classes);
  const eventsOf = eventsByTrain(events);

  const { header, rows } = CONTROL_TABLES[file];
  const columns = columnsFor(classes);
  // Nothing is printed until every train is planned, so that a failure cannot leave part of a quota file.
  const parts = [toCsv([explain ? withReason(header([], columns), "reason") : header([], columns)])];
  for (const trainClass of classes) {
    const { train, className, seats, days, terms } = trainClass;
    const record = {
      ...trainClass,
      history: days!,
      forecastOptions: { events: eventsOf(train), seatsOn: () => seats },
    };
    const { departures } = await onDeparture(trainClass, async () => {
      const controlled = await controlClass(record, chosenPolicy(flags, terms), asOf, dates);
      return { ...controlled, notes: [...controlled.notes, ...datedNotes(controlled.departures)] };
    });
    for (const { date, planning, allocation } of departures) {
      const lines = rows(
        {
          ...planning,
          train,
          className,
          date,
          outcomes: [ruleQuotas(planning, allocation)],
        },
        columns,
      );
      parts.push(
        toCsv(
          explain
            ? lines.map((line, ticket) => withReason(line, describeQuota(planning, allocation, ticket)))
            : lines,
        ),
      );
    }
  }
  for (const part of parts) await print(part);
}

/** The reason comes before the last column, `selling`, where scripts have always found it. */
const withReason = (line: Cell[], reason: string): Cell[] => line.toSpliced(-1, 0, reason);

/** A note that holds on every date is told once. */
function datedNotes(departures: readonly ControlledDeparture[]): string[] {
  const notes = departures.flatMap(({ date, planning, allocation }) =>
    [...planning.notes, describeFloorMisses(planning, allocation) ?? []]
      .flat()
      .map((note) => ({ date, note })),
  );
  return [...groupBy(notes, ({ note }) => note)].map(([note, own]) =>
    own.length === departures.length
      ? note
      : `${listedFew(
          own.map(({ date }) => date),
          3,
        )}: ${note}`,
  );
}
