import { closeSync, openSync, writeFileSync } from "node:fs";
import { datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";

const STATIONS = Array.from({ length: 24 }, (_, stop) => `Station ${stop + 1}`);
const PAIRS = STATIONS.flatMap((origin, stop) => STATIONS.slice(stop + 1).map((end) => `${origin},${end}`));
const DATES = datesFrom("2025-01-01", 365);
const ROWS_A_TRAIN = PAIRS.length * DATES.length;

/** Stops and demand for as many 24-stop trains as a year of daily rows needs. */
export function writeDemand({ pathOf }, rowCount, { shuffled = false } = {}) {
  const [stops, demand] = [pathOf("stops.csv"), pathOf("demand.csv")];
  const stopRows = Array.from({ length: Math.ceil(rowCount / ROWS_A_TRAIN) }, (_, train) =>
    STATIONS.map((station) => `IC ${train},${station},600\n`).join(""),
  );
  writeFileSync(stops, `train,station,seats\n${stopRows.join("")}`);

  const random = seededRandom(1);
  const order = new Uint32Array(rowCount).map((_, row) => row);
  for (let last = rowCount - 1; shuffled && last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  const file = openSync(demand, "w");
  let [text, passengers] = ["train,date,origin,destination,passengers\n", 0];
  for (const row of order) {
    const count = 1 + Math.floor(random() * 40);
    const date = DATES[Math.floor(row / PAIRS.length) % DATES.length];
    text += `IC ${Math.floor(row / ROWS_A_TRAIN)},${date},${PAIRS[row % PAIRS.length]},${count}\n`;
    passengers += count;
    if (text.length < 65_536) continue;
    writeFileSync(file, text);
    text = "";
  }
  writeFileSync(file, text);
  closeSync(file);
  return { stops, demand, passengers };
}
