import { z } from "zod";
import { WAYS } from "@/lib/demand/standing/ways";
import { figure, figures, named, pagesOf, words } from "./common";

const counts = {
  demand: figure,
  carried: figure,
  refused: figure.describe("Demand that its own departure does not carry"),
  couldMove: figure.describe(
    "The most of those that neighbours have room for. It is no claim that they would go",
  ),
  leftBehind: figure,
};
const station = z.object({ id: words, name: words });
const address = { trainId: figure, train: words, class: words, date: words };
const clock = figure.nullable().describe("In minutes from the midnight that starts the departure's date");

const period = {
  from: words,
  to: words,
  pending: figure.describe(
    "Trains whose figures are missing or out of date. While there are any, refresh the network",
  ),
  notes: z.array(words),
};

const wayOutcome = z.object({
  way: z.enum(WAYS),
  passengers: figure,
  refused: figure,
  loadFactor: figure.nullable(),
  revenue: figure.nullable(),
  worstStations: z.array(station.extend({ served: figure })),
});
export type WayOutcome = z.output<typeof wayOutcome>;

const row = z.object({
  originId: words,
  origin: words,
  destinationId: words.nullable(),
  destination: words.nullable().describe("Null in a row for a boarding station"),
  trains: figure,
  ...counts,
});
export type NetworkRow = z.output<typeof row>;

export const networkResult = named(
  "Network",
  z.object({
    ...period,
    total: z.object(counts),
    departures: figure,
    planned: figure.describe("The departures that have a plan in force, or left with one"),
    withFares: figure.describe("The departures that revenue counts"),
    days: z.array(z.object({ date: words, departures: figure, ...counts })),
    worst: row.nullable().describe("The boarding station that leaves most behind"),
    ways: z.array(wayOutcome),
    unseated: figure.describe(
      "Ticket holders of cancelled or oversold departures who have no seat. They are among the refused",
    ),
    lastHistory: words.nullable(),
  }),
);

export const networkRowsResult = named("NetworkRowPage", pagesOf(row));

const room = z.object({ ...address, leaves: clock, from: words, to: words, people: figure });
export type RoomOnTrain = z.output<typeof room>;

export const servingResult = named(
  "ServingPage",
  pagesOf(
    z.object({
      ...address,
      leaves: clock,
      arrives: clock,
      ...counts,
      freeSeats: figure.describe(
        "For the whole ride, or from a station to the next stop, before anyone is moved. On a coming day, those free on three likely days in four",
      ),
      isLimited: z.boolean().describe("A closure, maximum or cap allows fewer than its free seats"),
      couldTake: figure.describe(
        "Of this row's passengers whom other trains refuse. No seat is counted twice",
      ),
    }),
  ).extend({
    elsewhere: z.array(room).describe("Room on departures of other dates, or at other stations of the city"),
  }),
);

const stretchLine = z.object({
  days: figure.describe("The days from its date until it enters the stretch"),
  trainId: figure,
  train: words,
  stations: figures.describe("Its calls, as positions in the stretch's stations"),
  arrivals: figures
    .nullable()
    .describe("By call, in minutes from the midnight before it enters the stretch. Null if it has no times"),
  departures: figures.nullable(),
  segments: z
    .array(z.object({ class: words, carried: figure, seats: figure, refused: figure }))
    .describe(
      "Between its calls: the fullest class on the fullest part, and those refused who would have ridden there",
    ),
});
export type StretchLine = z.output<typeof stretchLine>;

export const stretchResult = named(
  "Stretch",
  z.object({
    date: words,
    start: station.nullable(),
    end: station.nullable(),
    stations: z.array(station.extend({ position: figure.describe("From 0 to 1, by running time") })),
    lines: z.array(stretchLine),
  }),
);

export const stationReportResult = named(
  "StationReport",
  z.object({
    ...period,
    station,
    trains: figure,
    ...counts,
    firstComeCarried: figure,
    isPlanned: z.boolean().describe("Whether any of its departures has a plan"),
    railwayServed: figure.nullable().describe("The share of all stations' demand that is carried"),
    others: z
      .object({ compared: figure, better: figure, worse: figure })
      .describe("The other stations of some size, and how many serve a larger or a smaller share"),
    destinations: z.array(row).describe("The few that leave most behind"),
    shortages: z
      .array(
        z.object({
          ...address,
          leaves: clock,
          refused: figure,
          days: figure,
          isCancelled: z.boolean(),
          segment: words
            .nullable()
            .describe("Where seats ran out. Null if controls kept them for other journeys"),
          riders: z.array(station.extend({ share: figure })).describe("Where those on that segment boarded"),
        }),
      )
      .describe("The few trains that refuse most. The date is the worst of each"),
    otherShortages: figure.describe("Those refused on all other trains"),
    room: z.array(room),
    otherRoom: figure,
  }),
);

export const searchResult = named(
  "SearchResults",
  z.object({
    departures: z.array(z.object(address)),
    trains: z.array(z.object({ id: figure, name: words, routeName: words })),
    stations: z.array(station.extend({ code: words.nullable(), city: words.nullable() })),
  }),
);
