import { sum } from "@/lib/collections";
import { readDepartures } from "@/lib/files/departures/read-departures";
import { seatsOfCoaches } from "@/lib/rail/network/coaches";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import { assignSeats } from "@/lib/rail/seating/assign-seats";
import { ridesOf } from "@/lib/rail/seating/chart-plan";
import { seatsIn } from "@/lib/rail/seating/seat-chart";
import { heldIn, lowestFreeSeat, movedBetween, poolOf, throughCoaches } from "../support/seating";
import { dataFile } from "./data-folder";

const COACH_SEATS = 80;
const PEAK_SHARE = 0.8;
const REPLANS = 10;

let trains;
beforeAll(async () => {
  const [stops, demand] = ["stops", "demand"].map((name) => dataFile(`china-rail-2015/${name}.csv`));
  trains = await readDepartures({ stops, demand }, {}, () => {}, { keepDays: true });
});

/** The data has no coaches, so these are synthetic. With `partWay`, one leaves early and one joins late. */
function coachesOf({ stops, demand }, partWay = false) {
  const segments = stops.length - 1;
  const peak = Math.max(...segmentLoads(segments, ticketsOf(stops), demand));
  const coaches = throughCoaches(Math.round(PEAK_SHARE * peak), segments, COACH_SEATS);
  if (partWay) [coaches[0].to, coaches[1].from] = [Math.ceil(0.6 * segments), Math.floor(0.3 * segments)];
  return coaches;
}

async function problemOf(train, coaches, rule, demand = train.demand) {
  const inputs = { ...train, demand, seats: seatsOfCoaches(train.stops.length - 1, coaches) };
  return {
    coaches,
    usable: inputs.seats,
    rides: ridesOf(inputs, (await planDeparture(inputs, rule)).outcome),
  };
}

function figuresOf(charts) {
  const total = (of) => sum(charts.map(of));
  const seated = total(({ blocks }) => new Set(blocks.map(({ ride }) => ride)).size);
  return {
    blocksPerTicket: total(({ blocks }) => blocks.length) / seated,
    poolRun: total((chart) => poolOf(chart).segments) / total((chart) => poolOf(chart).runs),
    unseated: total(({ rides, blocks }) => seatsIn(rides) - seatsIn(blocks)),
    planned: total(({ rides }) => seatsIn(rides)),
  };
}

function report(title, ours, baseline) {
  const shown = (figures) =>
    JSON.stringify(figures, (_, value) => (value?.toFixed ? +value.toFixed(3) : value));
  process.stderr.write(
    `${title}\n  chart            ${shown(ours)}\n  lowest free seat ${shown(baseline)}\n`,
  );
}

test.each([
  ["cea", false],
  ["cel", false],
  ["cp", false],
  ["cp", true],
])("under %s, with part-route coaches %s, charts beat the lowest free seat", async (rule, partWay) => {
  const [charts, baselines] = [[], []];
  for (const train of trains) {
    const problem = await problemOf(train, coachesOf(train, partWay), rule);
    charts.push(await assignSeats(problem));
    baselines.push(lowestFreeSeat(problem.coaches, problem.rides));
  }
  const [ours, baseline] = [charts, baselines].map(figuresOf);
  report(`${trains.length} trains, ${rule}${partWay ? ", part-route coaches" : ""}`, ours, baseline);
  expect(ours.blocksPerTicket).toBeLessThan(0.9 * baseline.blocksPerTicket);
  expect(ours.poolRun).toBeGreaterThan(baseline.poolRun);
  expect(ours.unseated).toBeLessThanOrEqual(partWay ? baseline.unseated / 2 : 0);
  expect(sum(charts.map(({ unseated }) => seatsIn(unseated)))).toBe(ours.unseated);
});

test("planned again each day on the last two weeks, charts move few seats", async () => {
  const last = { ours: [], baseline: [] };
  const moved = { ours: 0, baseline: 0, of: 0 };
  for (const train of trains) {
    const coaches = coachesOf(train);
    const days = train.days.toSorted((a, b) => a.date.localeCompare(b.date));
    let chart, baseline;
    for (let day = 0; day <= REPLANS; day++) {
      const weeks = days.slice(day, day + 14);
      const demand = train.demand.map(
        (_, at) => sum(weeks.map(({ passengers }) => passengers[at])) / weeks.length,
      );
      const problem = await problemOf(train, coaches, "cp", demand);
      const next = await assignSeats(problem, chart && heldIn(chart));
      const nextBaseline = lowestFreeSeat(coaches, problem.rides);
      if (chart) {
        moved.ours += movedBetween(chart, next);
        moved.baseline += movedBetween(baseline, nextBaseline);
        moved.of += sum(problem.rides.map(({ count }, ride) => Math.min(count, chart.rides[ride].count)));
      }
      [chart, baseline] = [next, nextBaseline];
    }
    last.ours.push(chart);
    last.baseline.push(baseline);
  }
  const [ours, baseline] = ["ours", "baseline"].map((key) => ({
    ...figuresOf(last[key]),
    movedPercent: (100 * moved[key]) / moved.of,
  }));
  report(`After ${REPLANS} replacements, cp`, ours, baseline);
  expect(ours.movedPercent).toBeLessThan(baseline.movedPercent / 10);
  expect(ours.unseated).toBe(0);
});
