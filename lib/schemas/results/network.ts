import { z } from "zod";
import { bucketRowFields } from "./buckets";
import { decimalText, figure, figures, named, pagesOf, words } from "./common";

const formerNames = z.array(words).describe("Files and requests that use one of them still find it");
const version = figure.describe("Send it with a change, to have that refused if someone else came first");

const stopResult = named(
  "Stop",
  z.object({
    station: words.describe("The station's id"),
    name: words,
    code: words.nullable(),
    formerNames: z
      .array(words)
      .optional()
      .describe("Of its station, with the ids of any that were merged into it"),
    km: figure.nullable().describe("From a fixed point on the line"),
    boarding: z.boolean(),
    alighting: z.boolean(),
  }),
);
export const stopsResult = z.array(stopResult);
export const ticketResult = named(
  "Ticket",
  z
    .object({
      from: figure,
      to: figure,
      bucket: z
        .object({
          name: words,
          share: figure,
          price: figure,
          lead: figure,
          nest: bucketRowFields.nest.unwrap(),
        })
        .optional()
        .describe("A ride that has buckets is listed once for each"),
    })
    .describe("A ride between two positions in the stops"),
);
export const coachesResult = z.array(
  named(
    "Coach",
    z
      .object({ name: words, seats: figure, from: figure, to: figure })
      .describe("It is on the train between two positions in the stops. Its seats are numbered from 1"),
  ),
);

export const pastedStopsResult = named(
  "PastedStops",
  z.object({ stops: z.array(stopResult.omit({ station: true, formerNames: true })) }),
);

export const stationsResult = named(
  "StationPage",
  pagesOf(
    z.object({
      id: words,
      version,
      name: words,
      code: words.nullable(),
      aliases: z.array(words),
      city: words.nullable(),
      formerNames,
      routes: figure,
    }),
  ),
);

export const routeResult = named(
  "RouteDetail",
  z.object({
    id: figure,
    version,
    name: words,
    stops: stopsResult,
    trains: z.array(z.object({ id: figure, name: words })),
  }),
);
export const routesResult = named(
  "RoutePage",
  pagesOf(
    z.object({
      id: figure,
      name: words,
      stops: figure,
      km: figure.nullable(),
      trains: figure,
      trainNames: z.array(words).describe("The first few, which tell apart routes of one name"),
    }),
  ),
);

export const calendarResult = named(
  "Calendar",
  z.object({
    operatingDays: figures.describe("1 is Monday"),
    validFrom: words.nullable(),
    validTo: words.nullable(),
    exceptions: z.array(z.object({ date: words, runs: z.boolean() })),
  }),
);
const historySpan = named(
  "HistorySpan",
  z.object({ days: figure, first: words.nullable(), last: words.nullable(), hasUndated: z.boolean() }),
);
const trainFields = {
  id: figure,
  name: words,
  routeId: figure,
  routeName: words,
  classes: z.array(
    z.object({
      id: figure,
      name: words.describe("Blank for a train that is not divided into classes"),
      formerNames: formerNames.optional(),
      seats: figures.describe("By segment; empty while not known"),
      coaches: coachesResult.optional(),
      history: historySpan,
    }),
  ),
};
export const trainResult = named(
  "TrainDetail",
  z.object({
    ...trainFields,
    version,
    formerNames,
    stops: stopsResult,
    calendar: calendarResult,
    times: z
      .array(z.object({ station: words, arrival: words, departure: words }))
      .describe("By stop, or empty. 26:00 is two o'clock on the next day"),
    revisionId: figure,
    inputsVersion: figure.describe("Rises whenever anything that its plans rest on may have changed"),
  }),
);
export const trainsResult = named(
  "TrainPage",
  pagesOf(z.object({ ...trainFields, stops: figure, operatingDays: figures })),
);

export const demandResult = named(
  "Demand",
  z.object({
    tickets: z.array(ticketResult),
    passengers: figures.nullable(),
    unknown: figures.describe(
      "The tickets that are given as 0 but have no figure, since their stop is newer than the day",
    ),
  }),
);
export const demandOverTimeResult = named(
  "DemandOverTime",
  z.object({
    days: z.array(z.object({ date: words, passengers: figure, peakLoad: figure, seats: figure.nullable() })),
  }),
);
export const faresResult = named(
  "Fares",
  z.object({ tickets: z.array(ticketResult), fares: z.array(decimalText.nullable()) }),
);

export const currencyResult = named("Currency", z.object({ currency: words.nullable() }));
