import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { dataFile } from "./data-folder";
import { stopsOf } from "../support/lines";
import { csvRows } from "../support/outside";
import { groupBy, sum } from "@/lib/collections";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import { fitForecast } from "@/lib/demand/forecasting/forecast";
import { fitSaleModel } from "@/lib/demand/forecasting/on-sale";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { addDays } from "@/lib/service-date";

test("an outside reservation system that follows `control --aim load` fills 98% of hindsight", async () => {
  const tool = join(process.env.RAILQUOTA_REAL, "tools/sell-week.mjs");
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [tool, dataFile("china-rail-2015").path, ..."--seed 1 -- --aim load".split(" ")],
    { env: { ...process.env, NODE_OPTIONS: "" } },
  );
  const { controlled, firstCome } = JSON.parse(stdout);
  console.info(stdout);
  expect(controlled.ofHindsight).toBeGreaterThanOrEqual(0.98);
  expect(firstCome.ofHindsight).toBeLessThan(0.97);
}, 900_000);

const LEAST_HISTORY = 14;
const PICKUP_DEPARTURES = 28;

/** Each pair and time of departure is a train of one ticket. */
function wiremindTrains() {
  const rows = csvRows(gunzipSync(readFileSync(dataFile("wiremind-2019/sales.csv.gz").path)).toString());
  return [
    ...groupBy(rows, ({ origin, destination, departs }) => [origin, destination, departs].join()).values(),
  ].map((own) =>
    [...groupBy(own, ({ date }) => date)]
      .map(([date, sales]) =>
        tallyBookings(
          date,
          1,
          sales.map((row) => ({
            ticket: 0,
            passengers: Number(row.passengers),
            waitlisted: 0,
            daysAhead: Number(row.days_before),
          })),
        ),
      )
      .sort((a, b) => a.date.localeCompare(b.date)),
  );
}

// The method was chosen on 2019, where it beats additive pickup. In 2020 it only keeps up with it.
test.each([
  ["2019", 1],
  ["2020", 1.01],
])(
  "on Wiremind's sales of %s, final sales are foreseen better than with no update, and with under %s times additive pickup's error",
  (year, allowed) => {
    const stops = stopsOf("A B");
    const tickets = ticketsOf(stops);
    const trains = wiremindTrains();

    for (const daysBefore of [14, 7, 3]) {
      const soldBy = ({ bookedAhead }) => sum(bookedAhead.slice(daysBefore + 1));
      const totals = { departures: 0, sales: 0, noUpdate: 0, pickup: 0, railQuota: 0 };
      for (const days of trains) {
        for (const day of days.filter(({ date }) => date.startsWith(year))) {
          const history = days.filter(({ date }) => date < addDays(day.date, -daysBefore));
          if (history.length < LEAST_HISTORY) continue;
          const forecast = fitForecast(tickets, history);
          const [expected, sold, final] = [forecast.on(day.date), soldBy(day), day.passengers[0]];
          const recent = history.slice(-PICKUP_DEPARTURES);
          const pickup = sum(recent.map((past) => past.passengers[0] - soldBy(past))) / recent.length;
          const { demand } = fitSaleModel(stops, tickets, history, forecast.trials).demandOf(
            expected,
            { sold: [sold], waitlisted: [0] },
            daysBefore,
          );
          totals.departures += 1;
          totals.sales += final;
          totals.noUpdate += Math.abs(expected.demand[0] - final);
          totals.pickup += Math.abs(sold + pickup - final);
          totals.railQuota += Math.abs(demand[0] - final);
        }
      }
      const [noUpdate, pickup, railQuota] = [totals.noUpdate, totals.pickup, totals.railQuota].map(
        (error) => error / totals.sales,
      );
      console.info(
        JSON.stringify({ year, daysBefore, departures: totals.departures, noUpdate, pickup, railQuota }),
      );
      expect(railQuota).toBeLessThan(Math.min(noUpdate, allowed * pickup));
    }
  },
  300_000,
);
