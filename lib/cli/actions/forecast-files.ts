import { fitForecast, type Forecast } from "@/lib/demand/forecasting/forecast";
import { forecastWarnings } from "@/lib/demand/forecasting/forecast-warnings";
import { summariseSoldOut } from "@/lib/demand/history/summarise-sold-out";
import { InputError, placed } from "@/lib/errors";
import { blankNewStops, readSalesSeries, type SalesSeries } from "@/lib/files/demand/read-sales-series";
import { readDepartures } from "@/lib/files/departures/read-departures";
import { openReading } from "@/lib/files/records/open-reading";
import { toCsv } from "@/lib/files/write/csv";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { datesFrom, isServiceDate } from "@/lib/service-date";
import { toImportOptions, type TableFlags } from "../flags/table-flags";
import { eventsByTrain, loadEvents, warnOfStrayEvents } from "../input/load-events";
import { sourceAt } from "../input/source-at";
import { TABLES, type ForecastTable } from "../output/forecast-tables";
import { departureName, print, reportTally, warn } from "../output/print";

export type ForecastFlags = TableFlags & {
  demand: string;
  from: string;
  days: number;
  stops?: string;
  events?: string;
  accuracy?: boolean;
  corrected?: boolean;
};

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
  warnOfStrayEvents(flags, events, all);
  const eventsOf = eventsByTrain(events);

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
      events: eventsOf(train),
      seatsOn: seats && (() => seats),
    });
    warnOf(series, forecast, dates);
    for (const rows of table.rows(series, forecast, dates))
      await print(toCsv(rows.map((row) => laidOut(train, className, row))));
  }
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
