import * as api from "@/lib/server/operations";
import { splitOffDate } from "@/lib/server/railway/typed-date";
import { setClock } from "../support/clock";
import { withTestDatabase } from "../support/database";
import { load, tryImport } from "../support/imports";
import { stopsNamed } from "../support/network";
import { trainOnSale } from "../support/on-sale";
import { cancelling, editTrain, publishNew, work } from "../support/plans";

withTestDatabase();

const [PAST, COMING, DISTANT] = ["2025-02-28", "2025-03-05", "2025-06-04"];
const STOPS = [
  "train,station,arrival,departure,seats",
  ...["G1,Aston,,08:00,100", "G1,Bourne,08:58,09:00,100", "G1,Carlton,10:00,,"],
  ...["G2,Aston,,09:00,100", "G2,Carlton,10:30,,"],
];
const demandOn = (...dates) => [
  "train,service date,origin,destination,passengers",
  ...dates.flatMap((date) => [`G1,${date},Aston,Carlton,150`, `G2,${date},Aston,Carlton,70`]),
];
const idOf = async (name) => (await api.listStations({ search: name })).items[0].id;

async function network(input) {
  await api.refreshNetwork(input);
  await work();
  const answer = await api.getNetwork(input);
  expect(answer.pending).toBe(0);
  return answer;
}
const countsOn = async (from, more) => Object.values((await network({ from, ...more })).total);

describe("two trains", () => {
  beforeEach(async () => {
    setClock("2025-03-01T09:00");
    await load([STOPS, demandOn(PAST, COMING, DISTANT)]);
  });

  test.each([PAST, COMING, DISTANT])(
    "%s is pending until it is worked out, and then adds up",
    async (from) => {
      expect(await api.getNetwork({ from })).toMatchObject({ pending: 2, departures: 0 });
      expect(await countsOn(from)).toEqual([220, 170, 50, 30, 20]);
      expect(await countsOn(from, { within: 59 })).toEqual([220, 170, 50, 0, 50]);
    },
  );

  test("a row opens its trains, the diagram has their lines, and a station's page tells the same", async () => {
    const [from, origin, destination] = [PAST, await idOf("Aston"), await idOf("Carlton")];
    await network({ from });
    expect((await api.listNetworkRows({ from })).items).toMatchObject([
      { originId: origin, trains: 2, leftBehind: 20 },
    ]);
    expect((await api.listServing({ from, origin, destination })).items).toMatchObject([
      { train: "G1", leaves: 480, arrives: 600, refused: 50, couldMove: 30, freeSeats: 0, couldTake: 0 },
      { train: "G2", leaves: 540, arrives: 630, refused: 0, freeSeats: 30, couldTake: 30 },
    ]);
    expect(await api.getStretch({ date: from })).toMatchObject({
      stations: [{ name: "Aston" }, { name: "Bourne", position: 0.5 }, { name: "Carlton" }],
      lines: [
        {
          stations: [0, 1, 2],
          arrivals: [480, 538, 600],
          segments: [{ carried: 100, refused: 50 }, { carried: 100 }],
        },
        { stations: [0, 2], segments: [{ carried: 70, seats: 100 }] },
      ],
    });
    expect(await api.getStationReport({ id: origin, from })).toMatchObject({
      carried: 170,
      firstComeCarried: 170,
      shortages: [
        { train: "G1", refused: 50, segment: "Aston–Bourne", riders: [{ name: "Aston", share: 1 }] },
      ],
      room: [{ train: "G2", people: 30 }],
    });
  });

  test("it follows a closed pair, seats, times and a cancelled date", async () => {
    const ticketLimits = [{ origin: "Aston", destination: "Carlton", closed: true }];
    await api.saveDateLimits({ trainId: 2, date: COMING, settings: { ticketLimits } });
    expect(await countsOn(COMING)).toEqual([220, 100, 120, 0, 120]);
    await api.saveDateLimits({ trainId: 2, date: COMING, settings: {} });
    const { classes, times } = await api.getTrain({ id: 2 });
    await editTrain(2, { classes: [{ ...classes[0], seats: [110] }] });
    expect(await countsOn(COMING)).toEqual([220, 170, 50, 40, 10]);
    await editTrain(2, { times: times.with(1, { ...times[1], arrival: "12:01" }) });
    expect(await countsOn(COMING)).toEqual([220, 170, 50, 0, 50]);
    await editTrain(1, cancelling(COMING));
    expect(await countsOn(COMING)).toEqual([70, 70, 0, 0, 0]);
  });

  test("a neighbour takes no more than its limits allow, also once it has sold some or has left", async () => {
    const limit = (more) =>
      api.saveDateLimits({
        trainId: 2,
        date: COMING,
        settings: { ticketLimits: [{ origin: "Aston", destination: "Carlton", ...more }] },
      });
    await limit({ max: 75 });
    expect((await network({ from: COMING })).total.couldMove).toBe(5);
    const tickets = [{ origin: "Aston", destination: "Carlton", sold: 3 }];
    await api.saveBookingTotals({ departures: [{ train: "G2", date: COMING, tickets }] });
    await limit({ closed: true });
    expect((await network({ from: COMING })).total.couldMove).toBe(0);
    setClock("2025-03-07T09:00");
    expect((await network({ from: COMING })).total).toMatchObject({ refused: 50, couldMove: 0 });
  });

  test("ticket holders who lose their seats count as refused, and are offered to neighbours", async () => {
    const tickets = [{ origin: "Aston", destination: "Carlton", sold: 90 }];
    await api.saveBookingTotals({ departures: [{ train: "G1", date: COMING, tickets }] });
    const { classes } = await api.getTrain({ id: 1 });
    await editTrain(1, { classes: [{ ...classes[0], seats: [50] }] });
    expect(await network({ from: COMING })).toMatchObject({
      unseated: 40,
      total: { carried: 120, couldMove: 30 },
    });
    await editTrain(1, cancelling(COMING));
    expect(await network({ from: COMING })).toMatchObject({
      unseated: 90,
      total: { demand: 160, refused: 90, couldMove: 30 },
      notes: [expect.stringMatching(/^G1 has a cancelled date/)],
    });
    expect((await api.getStretch({ date: COMING })).lines).toMatchObject([{ train: "G2" }]);
  });

  test("a past day under a plan for any day counts as planned, and outlasts the next morning", async () => {
    await publishNew({ trainId: 1 });
    setClock("2025-03-07T09:00");
    expect((await network({ from: COMING })).planned).toBe(1);
    setClock("2025-03-08T09:00");
    await api.getToday({});
    expect(await api.getNetwork({ from: COMING })).toMatchObject({ pending: 0, departures: 2 });
  });

  test("a station whose name looks like a day is found, and an arrival at 00:00 is midnight", async () => {
    await api.createStation({ name: "Tom Price" });
    expect((await api.search({ text: "Tom" })).stations).toMatchObject([{ name: "Tom Price" }]);
    const typed = [
      ["", "23:00"],
      ["00:00", "00:20"],
      ["01:00", ""],
    ];
    const { times } = await api.getTrain({ id: 1 });
    await editTrain(1, {
      times: times.map(({ station }, stop) => ({
        station,
        arrival: typed[stop][0],
        departure: typed[stop][1],
      })),
    });
    expect((await api.getTrain({ id: 1 })).times[1]).toMatchObject({ arrival: "24:00", departure: "24:20" });
  });

  test("a city makes a neighbour, and lasts through a save that does not name it", async () => {
    await load([
      ["train,station,departure,seats", "G3,Aston West,08:10,100", "G3,Carlton,10:00,"],
      ["train,date,origin,destination,passengers", `G3,${PAST},Aston West,Carlton,85`],
    ]);
    expect((await network({ from: PAST })).total.couldMove).toBe(30);
    await api.updateStation({ id: await idOf("Aston West"), name: "Aston West", city: "Greater Aston" });
    const id = await idOf("Aston");
    await api.updateStation({ id, name: "Aston", city: "greater aston" });
    await api.updateStation({ id, name: "Aston", code: "AST" });
    expect((await network({ from: PAST })).total.couldMove).toBe(45);
    expect((await api.getStretch({ date: PAST })).lines).toHaveLength(3);
    expect((await api.listServing({ from: PAST, origin: id })).elsewhere).toMatchObject([
      { train: "G3", from: "Aston West", people: 15 },
    ]);
  });

  test("a departure that has left shows its sales, and no longer what was likely", async () => {
    await countsOn("2025-03-02");
    setClock("2025-03-03T09:00");
    expect(await network({ from: "2025-03-02" })).toMatchObject({
      departures: 0,
      notes: [expect.stringMatching(/^2 departures with no figures/)],
    });
  });

  test("times are kept by a save that leaves them out, and are named when a file overwrites them", async () => {
    const { times, ...train } = await api.getTrain({ id: 1 });
    await api.updateTrain(train);
    expect(times.map(({ arrival, departure }) => [arrival, departure])).toEqual([
      ["", "08:00"],
      ["08:58", "09:00"],
      ["10:00", ""],
    ]);
    await editTrain(1, { times: times.with(0, { ...times[0], departure: "23:00" }) });
    expect((await api.getTrain({ id: 1 })).times[2].arrival).toBe("34:00");
    expect((await tryImport([STOPS], {}, { dryRun: true })).effects).toEqual([
      "Train G1 was edited by hand, and the import overwrites its times.",
    ]);
    await api.updateRoute({ id: train.routeId, name: "G1", stops: stopsNamed("Aston Dover Carlton") });
    expect((await api.getTrain({ id: 1 })).times[1].departure).toBe("28:30");
  });

  test("one search finds trains, stations and departures, and a station finds its trains", async () => {
    expect(await api.search({ text: "g2" })).toMatchObject({
      trains: [{ name: "G2" }],
      departures: [{ date: "2025-03-01" }],
    });
    expect((await api.search({ text: "bour" })).stations).toMatchObject([{ name: "Bourne" }]);
    expect((await api.search({ text: "G1 28 feb" })).departures).toEqual([
      { trainId: 1, train: "G1", class: "", date: PAST },
    ]);
    expect((await api.getFleet({ search: "Bourne", atStations: true })).items).toMatchObject([
      { name: "G1" },
    ]);
  });

  test("a period that is backwards or too long is refused", async () => {
    await expect(api.getNetwork({ from: COMING, to: PAST })).rejects.toThrow(
      "The last day is before the first",
    );
    await expect(api.getNetwork({ from: PAST, to: DISTANT })).rejects.toThrow("at most 62 days");
  });
});

test("two trains that are full on the same days have no room for each other", async () => {
  setClock("2025-03-01T09:00");
  const days = Array.from({ length: 21 }, (_, day) => [
    `2025-02-${String(day + 8).padStart(2, "0")}`,
    [81, 101, 121][day % 3],
  ]);
  await load([
    STOPS,
    [
      "train,service date,origin,destination,passengers",
      ...days.flatMap(([date, count]) =>
        ["G1", "G2"].map((train) => `${train},${date},Aston,Carlton,${count}`),
      ),
    ],
  ]);
  const { refused, couldMove } = (await network({ from: COMING })).total;
  expect([refused > 0, couldMove]).toEqual([true, 0]);
});

test("a night train's free seats are not given to two days", async () => {
  setClock("2025-03-01T09:00");
  await load([
    [
      "train,station,departure,seats",
      "Late,Aston,23:30,10",
      "Late,Bourne,24:30,",
      "Early,Aston,00:30,10",
      "Early,Bourne,01:30,",
      "Night,Aston,23:55,10",
      "Night,Bourne,24:55,",
    ],
    [
      "train,service date,origin,destination,passengers",
      "Late,2025-02-20,Aston,Bourne,18",
      "Night,2025-02-20,Aston,Bourne,0",
      "Early,2025-02-21,Aston,Bourne,18",
    ],
  ]);
  const moved = async (period) => (await network(period)).total.couldMove;
  expect([
    await moved({ from: "2025-02-21" }),
    await moved({ from: "2025-02-20", to: "2025-02-21" }),
  ]).toEqual([8, 10]);
});

test("a coming day tells the story of its departure's page and of Compare", async () => {
  const { trainId } = await trainOnSale();
  await publishNew({ trainId, date: COMING, rule: "max-passengers", settings: { ceilings: true } });
  const { ways } = await network({ from: COMING });
  const rules = ["cea", "cel", "cp"];
  const { sales, inForce } = await api.simulateSales({ trainId, date: COMING, rules, asSet: "auto" });
  expect(ways.map(({ refused }) => refused)).toEqual(
    [inForce, sales.firstCome, ...sales.plans].map(({ refused }) => Math.round(refused)),
  );
  expect(ways[0].refused).toBe(Math.round((await api.getDeparture({ trainId, date: COMING })).refused));
});

describe("what control earned", () => {
  async function resultsOf(options, plan, passengers) {
    const { trainId } = await trainOnSale(options);
    await publishNew({ trainId, date: COMING, ...plan });
    const { sales } = await api.simulateSales({ trainId, date: COMING, rules: ["cp"] });
    setClock("2025-03-07T09:00");
    await api.saveDemand({ trainId, date: COMING, passengers });
    expect(await api.getResults({})).toMatchObject({ pending: 1, total: { gain: null } });
    await api.refreshNetwork({ from: COMING, plannedOnly: true });
    await work();
    const results = await api.getResults({ by: "station" });
    expect(results.pending).toBe(0);
    return { ...results, likelyFirstCome: sales.firstCome.passengers };
  }
  const BY_CEILINGS = { rule: "max-passengers", settings: { ceilings: true } };
  const NOTHING = { estimate: 0, low: 0, high: 0 };

  test("is found where long trips were held back, by the stations that gained and lost, and Network agrees", async () => {
    const { total, items, likelyFirstCome } = await resultsOf(
      { demand: [90, 60, 90] },
      BY_CEILINGS,
      [90, 10, 90],
    );
    const { low, high } = total.gain.passengers;
    expect([low > 0, low < 190 - likelyFirstCome, 190 - likelyFirstCome < high]).toEqual([true, true, true]);
    expect(total.refused).toBeGreaterThan(35);
    expect(items[0].gain.passengers.estimate + items[1].gain.passengers.estimate).toBeCloseTo(
      total.gain.passengers.estimate,
    );
    const [inForce, firstCome] = (await network({ from: COMING })).ways;
    expect(inForce.passengers).toBe(190);
    expect(Math.abs(190 - firstCome.passengers - total.gain.passengers.estimate)).toBeLessThanOrEqual(1);
  });

  test("stays with its day in Network when the route is edited", async () => {
    await resultsOf({ demand: [90, 60, 90] }, BY_CEILINGS, [90, 10, 90]);
    const { total } = await network({ from: COMING });
    await api.updateRoute({ id: 1, name: "T", stops: stopsNamed("Aston Bourne Carlton Dover") });
    expect(await network({ from: COMING })).toMatchObject({ total, planned: 1 });
  });

  test("is nothing on a train with room", async () => {
    const { total } = await resultsOf({ seats: 400 }, BY_CEILINGS, [90, 60, 53]);
    expect(total).toMatchObject({ refused: 0, withFares: 0, gain: { passengers: NOTHING, revenue: null } });
  });

  test("is nothing for a plan that sold first come", async () => {
    const { total } = await resultsOf({}, { settings: { poolOnly: {} } }, [50, 50, 50]);
    expect(total.gain.passengers).toEqual(NOTHING);
    expect(total.refused).toBeGreaterThan(0);
  });
});

test.each([
  ["G1 2025-01-25", "2025-01-25", "g1"],
  ["IC 201 25 Dec", "2024-12-25", "ic 201"],
  ["March 9, 2026 G1", "2026-03-09", "g1"],
  ["G1 fri", "2025-03-07", "g1"],
  ["G1 saturday", "2025-03-01", "g1"],
  ["tomorrow", "2025-03-02", ""],
])("%s is searched on %s", (text, date, rest) => {
  expect(splitOffDate(text, "2025-03-01")).toEqual({ date, rest });
});
