// Prints the figures of docs/network.md. The real sales stand for requests, which are then hidden from the estimate.
import { groupBy, sum } from "@/lib/collections";
import { tripCurves } from "@/lib/demand/bookings/trip-curves";
import { fitForecast } from "@/lib/demand/forecasting/forecast";
import { arrivalsAsBooked } from "@/lib/demand/sales/as-booked";
import { DRAW_COUNT, earnedBy, GAIN_MEASURES, rangeOf } from "@/lib/demand/sales/earned";
import { sellDays } from "@/lib/demand/sales/seller";
import { FARE_UNITS, takingsCounter } from "@/lib/demand/sales/takings";
import { readDepartures } from "@/lib/files/departures/read-departures";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { controlsOf, firstComeControls } from "@/lib/rail/controls/controls";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { dataFile } from "./data-folder";

/** The method was chosen on the week before. */
const FIRST_DAY = "2015-01-25";

/** The ranges are meant to hold four times in five, and this allows for the luck of twenty trains. */
const LEAST_HELD = 0.6;

let trains;
beforeAll(async () => {
  const [stops, demand] = ["stops", "demand"].map((name) => dataFile(`china-rail-2015/${name}.csv`));
  trains = (await readDepartures({ stops, demand }, {}, () => {}, { keepDays: true })).map((train) => {
    const tickets = ticketsOf(train.stops);
    const past = train.days
      .filter(({ date }) => date < FIRST_DAY)
      .sort((a, b) => a.date.localeCompare(b.date));
    const fares = tickets.map(({ from, to }) => (10 * (to - from) ** 0.8).toFixed(2));
    return { ...train, tickets, fares, forecast: fitForecast(tickets, past) };
  });
});

/** Each departure of the week, planned once, with its true gain and the draws of its estimated one. */
async function sellWeek({ share, choice, isMixed, isKnown }) {
  const [policy, random, sold] = [chosenPolicy(choice, NO_TERMS), seededRandom(7), []];
  for (const { train, stops, tickets, fares, forecast, days, ...usual } of trains)
    for (const date of datesFrom(FIRST_DAY, 7)) {
      const day = days.find((own) => own.date === date);
      if (!day) continue;
      const seats = usual.seats.map((count) => Math.floor(share * count));
      const planning = planningOf({ stops, seats, fares, ...forecast.on(date) }, policy);
      const controls = controlsOf(planning, await allocate(planning, policy.rule));
      const curves = { ...tripCurves(stops, tickets, []), ...(isKnown && { source: "learned" }) };
      const trueCurves = isMixed ? { ...curves, bandOf: tickets.map(() => 2) } : curves;
      const arrivals = arrivalsAsBooked(tickets, [...day.passengers], trueCurves, undefined, random);
      const [own, firstCome] = [controls, firstComeControls(planning)].map((under) =>
        sellDays(tickets, under, arrivals),
      );
      const [got, without] = [own, firstCome].map(takingsCounter(planning));
      const { draws, demand } = earnedBy(
        { forecast: planning, controls, day: { passengers: own }, curves },
        sold.length + 1,
      );
      const truthOf = (measure) =>
        (got[measure] - without[measure]) / (measure === "revenue" ? FARE_UNITS : 1);
      sold.push({
        train,
        date,
        refused: [sum(day.passengers) - got.passengers, sum(demand) - got.passengers],
        truth: Object.fromEntries(GAIN_MEASURES.map((measure) => [measure, truthOf(measure)])),
        draws,
      });
    }
  return sold;
}

function judged(departures, measure) {
  const totals = Array.from({ length: DRAW_COUNT }, (_, draw) =>
    sum(departures.map(({ draws }) => sum(draws?.[measure][draw] ?? []))),
  );
  const [truth, range] = [sum(departures.map((own) => own.truth[measure])), rangeOf(totals)];
  return { truth, ...range, holds: range.low - 1e-6 <= truth && truth <= range.high + 1e-6 };
}

const CASES = [
  ["70% seats, most passengers", { share: 0.7, choice: { aim: "passengers" } }],
  ["80% seats, most passengers", { share: 0.8, choice: { aim: "passengers" } }],
  [
    "80% seats, most passengers, booking curves known",
    { share: 0.8, choice: { aim: "passengers" }, isKnown: true },
  ],
  ["80% seats, fair", { share: 0.8, choice: { aim: "fair" } }],
  ["80% seats, equal share", { share: 0.8, choice: { rule: "cp" } }],
  ["usual seats, most passengers", { share: 1, choice: { aim: "passengers" } }],
];

async function leastShareHeld(name, setting) {
  const sold = await sellWeek(setting);
  // A train that refused nobody is right for nothing, so it is not counted.
  const weeks = [...groupBy(sold, ({ train }) => train).values()].filter((own) =>
    own.some(({ refused }) => refused[0] > 0),
  );
  const lines = GAIN_MEASURES.map((measure) => {
    const { truth, estimate, low, high } = judged(sold, measure);
    const held = weeks.filter((own) => judged(own, measure).holds).length;
    return { measure, truth, estimate, low, high, held };
  });
  const refused = [0, 1].map((side) => Math.round(sum(sold.map((own) => own.refused[side]))));
  process.stdout.write(
    `${name}: ${refused[0]} refused, estimated ${refused[1]}\n${lines
      .map(({ measure, held, ...figures }) => {
        const [truth, estimate, low, high] = Object.values(figures).map(Math.round);
        return `  ${measure}: true ${truth}, estimated ${estimate} (${low} to ${high}), held for ${held} of ${weeks.length} trains\n`;
      })
      .join("")}`,
  );
  return Math.min(...lines.map(({ held }) => held / weeks.length));
}

test.each(CASES)(
  "the estimated gain with %s",
  async (name, setting) => {
    expect(await leastShareHeld(name, setting)).toBeGreaterThanOrEqual(LEAST_HELD);
  },
  300_000,
);

// A known limit, which the manual states: with no booking dates to learn from, the order of booking is assumed.
test.failing(
  "the ranges hold also if people book in random order",
  async () => {
    expect(
      await leastShareHeld("80% seats, most passengers, booked in random order", {
        share: 0.8,
        choice: { aim: "passengers" },
        isMixed: true,
      }),
    ).toBeGreaterThanOrEqual(LEAST_HELD);
  },
  300_000,
);

test("on trains with twice their seats, no gain is found at all", async () => {
  const sold = await sellWeek({ share: 2, choice: { aim: "passengers" } });
  const roomy = sold.filter(({ refused }) => refused[0] === 0);
  expect(roomy.length).toBeGreaterThan(200);
  expect(judged(roomy, "passengers")).toEqual({ truth: 0, estimate: 0, low: 0, high: 0, holds: true });
});
