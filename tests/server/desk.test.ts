import * as api from "@/lib/server/operations";
import { setClock } from "../support/clock";
import { withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { addSmallTrain, makeRun, publishNew, publishedRun } from "../support/plans";
import { addDays } from "@/lib/service-date";

withTestDatabase();

const DATE = "2025-03-10";
const PAIRS = [
  ["Aston", "Bourne"],
  ["Aston", "Carlton"],
  ["Bourne", "Carlton"],
];
let trainId;

beforeEach(async () => {
  setClock("2025-03-01T09:00");
  ({ trainId } = await addSmallTrain());
  for (let day = 15; day <= 28; day++)
    await api.saveDemand({
      trainId,
      date: `2025-02-${day}`,
      passengers: [90, 60, 53].map((mean) => mean + ((day % 3) - 1) * 12),
    });
});

const book = (counts, date = DATE) =>
  api.saveBookingTotals({
    departures: [
      {
        train: "T",
        date,
        tickets: counts.map((sold, ticket) => ({
          origin: PAIRS[ticket][0],
          destination: PAIRS[ticket][1],
          sold,
        })),
      },
    ],
  });
const causes = async () =>
  (await api.getDeparture({ trainId, date: DATE })).causes
    .map(({ kind }) => kind)
    .filter((kind) => kind !== "no-plan");

describe("a departure needs attention", () => {
  test.each([
    [[42, 42, 28], []],
    [[5, 5, 5], ["slow"]],
    [[10, 90, 10], ["filling"]],
    [
      [80, 12, 86],
      ["filling", "fast"],
    ],
  ])("with bookings of %j: %j", async (counts, expected) => {
    await book(counts);
    expect(await causes()).toEqual(expected);
  });

  test("when bookings stop arriving, a draft waits, or its plan is stale", async () => {
    await publishNew({ trainId, date: DATE });
    await book([42, 42, 28]);
    await api.createPlan({ trainId, date: DATE, rule: "cea" });
    setClock("2025-03-03T09:00");
    expect(await causes()).toEqual(["silent", "waiting", "stale"]);
    expect((await api.getToday({})).items[0]).toMatchObject({ date: DATE, sold: 112 });
  });

  test("and Today puts the most to gain first", async () => {
    await book([35, 60, 40]);
    await book([30, 20, 30], addDays(DATE, 1));
    await book([70, 5, 70], addDays(DATE, 2));
    const gains = (await api.getToday({})).items.map(({ passengersToGain }) => passengersToGain);
    expect(gains).toEqual(gains.toSorted((a, b) => b - a));
    expect(gains[0]).toBeGreaterThan(gains.at(-1));
  });
});

test("a departure's seats add up to sold, kept and free, and its history lists each plan", async () => {
  await book([20, 30, 10]);
  const ids = [
    await publishNew({ trainId, date: DATE }),
    await publishNew({ trainId, date: DATE, rule: "cea" }),
  ];
  const { segments, history } = await api.getDeparture({ trainId, date: DATE });
  expect(segments.map(({ sold, kept, free }) => [sold, sold + kept + free])).toEqual([
    [50, 100],
    [40, 100],
  ]);
  expect(history.map(({ planId }) => planId)).toEqual(ids.toReversed());
  await expect(api.getDeparture({ trainId, date: "2025-02-20" })).rejects.toThrow("has left");
});

test("results set sales against the plan, by train, station and week", async () => {
  await api.saveFares({ trainId, fares: ["1", "2.5", "1"] });
  const pins = [
    { origin: "Aston", destination: "Bourne", pin: 50 },
    { origin: "Aston", destination: "Carlton", pin: 50 },
    { origin: "Bourne", destination: "Carlton", pin: 50 },
  ];
  for (const date of [DATE, addDays(DATE, 1)])
    await publishNew({ trainId, date, demand: "undated", settings: { ticketLimits: pins } });
  setClock("2025-03-15T09:00");
  await api.saveDemand({ trainId, date: DATE, passengers: [50, 40, 30] });
  const { total, withoutSales } = await api.getResults({});
  expect(withoutSales).toBe(1);
  expect(total).toEqual({
    name: "All",
    departures: 1,
    passengers: 120,
    forecast: 203,
    forecastError: 83 / 120,
    loadFactor: 0.8,
    revenue: 180,
    atCeiling: 1,
    unsoldQuota: 30,
    withFares: 1,
    refused: null,
    gain: null,
  });
  expect(
    (await api.getResults({ by: "station" })).items.map(({ name, unsoldQuota }) => [name, unsoldQuota]),
  ).toEqual([
    ["Aston", 10],
    ["Bourne", 20],
  ]);
  expect((await api.getResults({ by: "week" })).items).toMatchObject([
    { name: "2025-03-10", loadFactor: 0.8 },
  ]);
});

test("a plan that is likely to do worse than first come says so, alone and in a run", async () => {
  const plan = (settings) => api.createPlan({ trainId, date: DATE, rule: "cp", settings });
  await api.saveDemand({ trainId, date: "2025-02-28", passengers: [10, 5, 200] });
  expect((await plan({ rigid: true })).warnings).toEqual([
    expect.stringMatching(/^It is likely to do worse than first come.*refuse about \d+/),
  ]);
  expect((await plan({ poolOnly: {} })).warnings).toEqual([]);
  const { id } = await makeRun({
    from: "2027-03-05",
    to: "2027-03-06",
    rule: "cp",
    settings: { rigid: true },
  });
  expect((await api.getRunTrains({ id })).items).toMatchObject([
    {
      plans: 2,
      warnings: [
        expect.stringContaining("worse than first come"),
        expect.stringContaining("more than a year"),
      ],
    },
  ]);
});

describe("the calendar", () => {
  const events = async (search) =>
    (await api.listEvents({ search, sort: "first" })).items.map(({ first, last, isLearned }) => [
      first,
      last,
      isLearned,
    ]);
  const ics = (...lines) =>
    [
      "BEGIN:VCALENDAR",
      "BEGIN:VEVENT",
      "UID:1",
      "SUMMARY:Fair",
      ...lines,
      "END:VEVENT",
      "END:VCALENDAR",
    ].join("\r\n");

  test("takes a country's holidays once, and does not claim to have learned them", async () => {
    const { added } = await api.addHolidays({ country: "FR" });
    expect(await api.addHolidays({ country: "FR" })).toEqual({ added: 0, known: added, importId: null });
    expect(await events("Easter Monday")).toEqual(
      ["2025-04-21", "2026-04-06", "2027-03-29"].map((date) => [date, date, false]),
    );
  });

  test("takes an ICS file with an event that repeats, and learns the one that history covers", async () => {
    await api.addHolidays({
      ics: ics("DTSTART;VALUE=DATE:20250220", "DTEND;VALUE=DATE:20250222", "RRULE:FREQ=YEARLY"),
    });
    expect(await events("Fair")).toEqual(
      [2025, 2026, 2027].map((year) => [`${year}-02-20`, `${year}-02-21`, true]),
    );
    await expect(api.addHolidays({ ics: "name,first\nFair,2025-01-01" })).rejects.toThrow("not an iCalendar");
  });
});

test("seats of 0 on a day with passengers get a warning", async () => {
  const [{ tally }] = await load([["train,date,seats", "T,2025-02-20,0", "T,2025-04-01,0"]]);
  expect(tally.notes).toEqual([expect.stringContaining("0 on 1 day with passengers: T on 2025-02-20")]);
});

test("lists sort by a field across their pages", async () => {
  await publishedRun({ from: DATE, to: addDays(DATE, 2) });
  const first = async (list, input) => (await list({ ...input, pageSize: 1 })).items[0];
  expect((await first(api.listPlans, { sort: "date" })).date).toBe(DATE);
  expect((await first(api.listStations, { sort: "name", descending: true })).name).toBe("Carlton");
});
