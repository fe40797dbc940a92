import { largest } from "@/lib/collections";
import { parseClock } from "@/lib/files/values/clock";
import { EVERY_DAY, runsOn } from "@/lib/rail/network/calendar";
import { distanceKm, type Stop } from "@/lib/rail/network/line";
import { stopTimes } from "@/lib/rail/network/stop-times";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { reverseStops, sameSeats, type TrainSpec } from "@/lib/rail/network/train";
import { daysBetween, weekdayOf } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";

/** Invented towns: name, distance in km, and size as a draw for passengers. */
export const TOWNS: [string, number, number][] = [
  ["Northhaven", 0, 9],
  ["Alder Cross", 19, 1.2],
  ["Birchmoor", 44, 2],
  ["Colwick Vale", 71, 1],
  ["Dunmere", 103, 4.5],
  ["Eastfold", 126, 0.9],
  ["Fernbridge", 158, 1.8],
  ["Glenarrow", 187, 1.1],
  ["Highmarket", 221, 7],
  ["Ivywell", 240, 1.3],
  ["Juniper Halt", 268, 0.6],
  ["Kingsweir", 301, 3],
  ["Larkfield Parkway", 329, 1.5],
  ["Midland Junction", 362, 10],
  ["Nettlecombe", 381, 1.4],
  ["Otterford", 412, 2.2],
  ["Pinehurst Road", 440, 0.8],
  ["Queensmead", 473, 5],
  ["Rushwater", 499, 1],
  ["Saltmarsh", 531, 1.7],
  ["Thornlea", 560, 2.6],
  ["Upper Wend", 584, 0.7],
  ["Vale Airport", 611, 3.5],
  ["Southport Quay", 634, 8.5],
];

const CLASSES = [
  { name: "Standard", seats: 420, perKm: 0.11 },
  { name: "First", seats: 72, perKm: 0.19 },
];
/** Monday first. */
const WEEKDAY_FACTORS = [1, 0.85, 0.85, 0.95, 1.3, 0.9, 1.2];

const sizeOf = ({ name }: Stop): number => TOWNS.find(([town]) => town === name)![2];

/** `crowding` is a train's usual demand over its seats, on the busiest segment. */
export type SyntheticTrain = TrainSpec & { crowding?: number };

const MINUTES_AT_STOP = 2;
const MINUTES_TO_STOP_AND_START = 3;
const KM_A_MINUTE = 2.8;

/** Expresses with one class: their numbers, when they leave, and their crowding. Some are full, and some close to them are not. */
const FURTHER_EXPRESSES = [
  [203, "06:10", 0.55],
  [205, "08:40", 0.75],
  [207, "11:30", 0.5],
  [209, "14:00", 0.8],
  [211, "16:20", 1.3],
  [213, "17:40", 0.9],
] as const;

function timesFrom(stops: readonly Stop[], start: string): TrainSpec["times"] {
  let minutes = parseClock(start)!;
  const waits = stops.map((_, position) =>
    position > 0 && position < stops.length - 1 ? MINUTES_AT_STOP : 0,
  );
  const departures = stops.map((_, to) => {
    if (to > 0)
      minutes +=
        Math.round(distanceKm(stops, { from: to - 1, to })! / KM_A_MINUTE) +
        MINUTES_TO_STOP_AND_START +
        waits[to]!;
    return minutes;
  });
  return stopTimes(stops, departures, waits);
}

export function syntheticTrains(stops: Stop[]): SyntheticTrain[] {
  const train = (name: string, calls: Stop[], start: string, calendar = EVERY_DAY): TrainSpec => ({
    name: `${name} (synthetic)`,
    stops: calls,
    calendar,
    times: timesFrom(calls, start),
    classes: CLASSES.map((item) => ({ name: item.name, seats: sameSeats(calls, item.seats) })),
  });
  const express = stops.filter((stop) => sizeOf(stop) >= 3);
  return [
    train("IC 101", stops, "06:30"),
    train("IC 102", reverseStops(stops), "13:15"),
    train("IC 105", stops, "14:45", { ...EVERY_DAY, operatingDays: [1, 2, 3, 4, 5] }),
    train("IC 201 Express", express, "07:20"),
    ...FURTHER_EXPRESSES.map(([number, start, crowding]) => {
      const own = train(`IC ${number}`, express, start);
      return { ...own, classes: own.classes.slice(0, 1), crowding };
    }),
  ];
}

export function syntheticFare(km: number, className: string): string {
  return String(
    Math.round(2 * (3 + CLASSES.find(({ name }) => name === className)!.perKm * 2.2 * km ** 0.87)) / 2,
  );
}

/** Passengers by ticket on each date that a train runs: a gravity model with a week, a summer peak and chance. */
export function syntheticDemand(
  { stops, classes, calendar = EVERY_DAY, crowding }: SyntheticTrain,
  classIndex: number,
  dates: string[],
  seed: number,
): { date: string; passengers: number[] }[] {
  const random = seededRandom(seed);
  const tickets = ticketsOf(stops);
  const pulls = tickets.map(
    (ticket) =>
      (sizeOf(stops[ticket.from]!) * sizeOf(stops[ticket.to]!) * (0.6 + 0.8 * random())) /
      (40 + distanceKm(stops, ticket)!) ** 0.8,
  );
  const scale =
    ((crowding ?? 1.15 + 0.3 * random()) * classes[classIndex]!.seats[0]!) /
    largest(segmentLoads(stops.length - 1, tickets, pulls));
  function poisson(mean: number): number {
    let count = -1;
    for (let time = 0; time < mean; count++) time -= Math.log(1 - random());
    return Math.max(0, count);
  }
  return dates
    .filter((date) => runsOn(calendar, date))
    .map((date) => {
      const season = 1 + 0.15 * Math.cos((2 * Math.PI * daysBetween("2000-07-25", date)) / 365.25);
      const level = scale * season * WEEKDAY_FACTORS[weekdayOf(date) - 1]! * (0.9 + 0.2 * random());
      return { date, passengers: pulls.map((pull) => poisson(pull * level)) };
    });
}
