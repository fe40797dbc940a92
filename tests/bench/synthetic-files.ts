import { writeFileSync } from "node:fs";
import { seededRandom } from "@/lib/statistics/random";

export const numbered = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** Writes a CSV file, and gives its path. */
export function writeTable({ pathOf }, name, header, rows) {
  writeFileSync(pathOf(name), `${header}\n${rows.join("\n")}\n`);
  return pathOf(name);
}

/** The rows of files about trains that all call at the same stations, or each at its own. */
export function syntheticFleet({ trains, stops = 24, hasOwnStations = false }) {
  const random = seededRandom(1);
  const stationsOf = (train) =>
    numbered(stops).map((stop) => `Station ${hasOwnStations ? (train - 1) * stops + stop : stop}`);
  return {
    stops: numbered(trains).flatMap((train) =>
      stationsOf(train).map((station) => `IC ${train},${station},600`),
    ),
    /** A row for each ticket of each train: its train, origin and destination, and then what `cellsOf` gives. */
    byTicket: (cellsOf) =>
      numbered(trains).flatMap((train) =>
        stationsOf(train).flatMap((origin, from, all) =>
          all
            .slice(from + 1)
            .map((end, gap) => `IC ${train},${origin},${end},${cellsOf(random, gap + 1, train)}`),
        ),
      ),
  };
}

export const somePassengers = (random) => 1 + Math.floor(15 * random());
export const someFare = (random, segments) => ((5 + 7 * segments ** 0.9) * (0.9 + 0.2 * random())).toFixed(2);

export function writeFleet(bench, size) {
  const { stops, byTicket } = syntheticFleet(size);
  return {
    stops: writeTable(bench, "stops.csv", "train,station,seats", stops),
    demand: writeTable(bench, "demand.csv", "train,origin,destination,passengers", byTicket(somePassengers)),
    fares: writeTable(bench, "fares.csv", "train,origin,destination,fare", byTicket(someFare)),
  };
}
