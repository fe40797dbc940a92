import type { RuleId } from "@/lib/claims/rules/registry";
import { entryOf, unique, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { toCsv } from "@/lib/files/write/csv";
import { railwayTable } from "@/lib/files/write/railway-table";
import { planningOf } from "@/lib/rail/allocate/planning";
import type { Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { timetableOf } from "@/lib/rail/network/stop-times";
import type { CarriedDeparture, RailwayStop } from "@/lib/rail/railway/carried-departure";
import { daysInReach, NO_TIMES_NOTE } from "@/lib/rail/railway/neighbours";
import { carriedOnPaper, surveyDay } from "@/lib/rail/railway/survey-day";
import { addDays, datesFrom } from "@/lib/service-date";
import { counted, listedFew, quoted } from "@/lib/text";
import type { PlanningFlags } from "../flags/planning-flags";
import type { Pairs } from "../flags/table-flags";
import { inputsOf, loadDepartures, onDeparture, type DepartureToPlan } from "../input/load-departures";
import { print, warn } from "../output/print";

export type NetworkFlags = PlanningFlags & {
  by: "pair" | "station";
  rule?: RuleId;
  within: number;
  city?: Pairs;
};

const NAMED = 5;

export async function surveyFiles({
  by,
  rule,
  within,
  city = [],
  date,
  ...flags
}: NetworkFlags): Promise<void> {
  if (!date) throw new InputError("give the date to look at, as --date YYYY-MM-DD");
  // A night train of the day before can be a neighbour, so the other dates are read too.
  const classes = (await loadDepartures(flags, { keepDays: true })).map((own) => ({
    ...own,
    timetable: timetableOf(own.stops, own.times),
  }));
  const figuresOn = ({ dates }: DepartureToPlan, day: string): string | null | undefined =>
    [day, null].find((known) => dates.includes(known));
  if (classes.every((own) => figuresOn(own, date) === undefined))
    throw new InputError(
      `${flags.demand} has no demand on ${date}. For a coming date, make some with \`railquota forecast\``,
    );
  const trainsWhere = (test: (own: (typeof classes)[number]) => boolean): string[] =>
    unique(classes.filter(test).map(({ train }) => train));
  const idle = trainsWhere((own) => own.dates.length > 0 && figuresOn(own, date) === undefined);
  if (idle.length > 0) warn(`Left out, with no demand on ${date}: ${listedFew(idle, NAMED, "other train")}.`);
  const untimed = trainsWhere(({ timetable }) => !timetable);
  if (untimed.length > 0 && trainsWhere(() => true).length > 1)
    warn(`${counted(untimed.length, "train has", "trains have")} no times. ${NO_TIMES_NOTE}`);

  const inCities = citiesOf(classes, city);
  const reach = daysInReach(classes, within);
  const departures: CarriedDeparture[] = [];
  for (const day of datesFrom(addDays(date, -reach), 2 * reach + 1))
    for (const own of classes) {
      const [known, timetable] = [figuresOn(own, day), own.timetable];
      if (known === undefined || (day !== date && !timetable)) continue;
      const sales = own.days!.find((figures) => figures.date === known);
      const demand = sales ? Array.from(sales.passengers) : zeros(own.demand.length);
      const { figures } = await onDeparture(own, async () => {
        const planning = planningOf(inputsOf({ ...own, demand, variance: undefined }), own.terms);
        return { figures: await carriedOnPaper(planning, rule), notes: day === date ? planning.notes : [] };
      });
      departures.push({
        ...figures,
        train: own.train,
        className: own.className,
        date: day,
        stops: inCities(own.stops),
        timetable,
      });
    }
  const rows = (await surveyDay(departures, date, within))
    .rows(by)
    .map((row) => ({ ...row, origin: row.origin.name, destination: row.destination?.name }));
  await print(toCsv(railwayTable(by, rows)));
}

function citiesOf(classes: readonly DepartureToPlan[], given: Pairs): (stops: Stop[]) => RailwayStop[] {
  const find = stationFinder(classes.flatMap(({ stops }) => stops));
  const cities = new Map(
    given.map(([reference, city]) => {
      const station = find(reference);
      if (!station) throw new InputError(`--city: no train calls at ${quoted(reference)}`);
      return [station, nameKey(city)];
    }),
  );
  const known = new Map<Stop[], RailwayStop[]>();
  return (stops) =>
    entryOf(known, stops, () => stops.map((stop) => ({ ...stop, city: cities.get(stop.station) })));
}
