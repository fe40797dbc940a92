import { unique } from "@/lib/collections";
import { fitForecast, type Forecast } from "@/lib/demand/forecast";
import { forecastWarnings } from "@/lib/demand/forecast-warnings";
import { summariseSoldOut } from "@/lib/demand/sold-out/summarise-sold-out";
import { InputError, placed } from "@/lib/errors";
import { blankNewStops, readSalesSeries, type SalesSeries } from "@/lib/files/demand/read-sales-series";
import { readDepartures } from "@/lib/files/read-departures";
import { readEvents, type TrainEvent } from "@/lib/files/read-events";
import { openReading } from "@/lib/files/records/open-reading";
import { toCsv } from "@/lib/files/write/csv";
import { datesFrom, isServiceDate } from "@/lib/rail/service-date";
import { nameKey } from "@/lib/rail/station-match";
import { ticketsOf } from "@/lib/rail/tickets";
import { quoted } from "@/lib/text";
import type { ForecastFlags } from "./forecast";
import { TABLES, type ForecastTable } from "./forecast-tables";
import { departureName } from "./load-departures";
import { print, reportTally, warn } from "./output";
import { sourceAt } from "./source";
import { toImportOptions } from "./table-flags";

const NEED_STOPS = {
  seats: "--seats",
  station: "--station",
  skipUnknown: "--skip-unknown",
  reverseTrain: "--reverse-train",
};

export async function forecastFiles(flags: ForecastFlags): Promise<void> {
  const dates = datesFrom(flags.from, flags.days);
  if (!isServiceDate(dates.at(-1)!)) throw new InputError("the forecast would run past the year 2199");
  for (const [key, flag] of Object.entries(NEED_STOPS))
    if (key in flags && flags.stops === undefined) throw new InputError(`${flag} needs --stops`);
  const events = await loadEvents(flags);
  const all = await loadSeries(flags);
  if (all.length === 0)
    throw new InputError(
      `${flags.demand}: no row is dated before ${flags.from}, so there is nothing to forecast from`,
    );
  const trains = new Set(all.map(({ train }) => nameKey(train)));
  for (const train of unique(events.map(({ train }) => train)))
    if (train && !trains.has(nameKey(train)) && flags.train === undefined)
      warn(`${flags.events}: the demand has no train ${quoted(train)}.`);

  const table: ForecastTable =
    TABLES[flags.accuracy ? "accuracy" : flags.corrected ? "corrected" : "forecast"];
  const [hasTrains, hasClasses] = [all.some(({ train }) => train), all.some(({ className }) => className)];
  const laidOut = <Cell>(train: Cell, className: Cell, cells: Cell[]): Cell[] => [
    ...(hasTrains ? [train] : []),
    ...cells.slice(0, Number(table.isDated)),
    ...(hasClasses ? [className] : []),
    ...cells.slice(Number(table.isDated)),
  ];
  await print(toCsv([laidOut("train", "class", [...(table.isDated ? ["date"] : []), ...table.header])]));
  for (const series of all) {
    const { train, className, tickets, seats } = series;
    const forecast = fitForecast(tickets, series.days(), {
      // Of two events of one length, the train's own comes first and holds.
      events: [
        ...events.filter((event) => event.train && nameKey(event.train) === nameKey(train)),
        ...events.filter((event) => !event.train),
      ],
      seatsOn: seats && (() => seats),
    });
    warnOf(series, forecast, dates);
    for (const rows of table.rows(series, forecast, dates))
      await print(toCsv(rows.map((row) => laidOut(train, className, row))));
  }
}

async function loadEvents({ events, dateOrder }: ForecastFlags): Promise<TrainEvent[]> {
  if (events === undefined) return [];
  const source = await sourceAt(events);
  const calendar = await readEvents(source, { dateOrder }).catch((error: unknown) => {
    throw placed(source.name, error);
  });
  for (const note of calendar.notes) warn(`${source.name}: ${note}`);
  return calendar.events;
}

async function loadSeries(flags: ForecastFlags): Promise<SalesSeries[]> {
  const [demand, options] = [await sourceAt(flags.demand), toImportOptions(flags)];
  if (flags.stops === undefined) {
    try {
      const reading = await openReading(demand, "demand", options);
      const series = await readSalesSeries(reading, flags.from);
      reportTally(demand.name, reading.ledger.tally());
      return series;
    } catch (error) {
      throw placed(demand.name, error);
    }
  }
  const files = { stops: await sourceAt(flags.stops), demand };
  const departures = await readDepartures(files, options, ({ name }, tally) => reportTally(name, tally), {
    keepDays: true,
  });
  return departures.flatMap(({ train, className, stops, seats, days: all }) => {
    const days = all!
      .filter(({ date }) => date !== null && date < flags.from)
      .sort((a, b) => a.date!.localeCompare(b.date!));
    if (days.length === 0) {
      warn(
        `${departureName({ train, className }) || "The train"} has no sales before ${flags.from}, so it is left out.`,
      );
      return [];
    }
    const tickets = ticketsOf(stops);
    return {
      train,
      className,
      stops,
      tickets,
      seats,
      days: () => blankNewStops(stops.length, tickets, days),
    };
  });
}

function warnOf(series: SalesSeries, forecast: Forecast, dates: string[]): void {
  const name = departureName(series);
  const soldOut = summariseSoldOut(series.tickets.length, forecast.days);
  for (const note of forecastWarnings(series, { soldOut, events: dates.map(forecast.eventOn) }))
    warn(name ? `${name}: ${note}` : note);
}
