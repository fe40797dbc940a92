import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { adoptMachineZone } from "@/lib/server/upgrade/adopt-machine-zone";
import { setClock } from "../../support/clock";
import { rows, withTestDatabase } from "../../support/database";
import { load } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { causesToday, seatsOnSale, sellable, sendTotals, trainOnSale } from "../../support/on-sale";
import { cancelling, editTrain, exported, makeRun, publishedRun, publishNew } from "../../support/plans";

withTestDatabase();

const [DATE, NEXT] = ["2025-03-10", "2025-03-11"];
const BY_CEILINGS = { from: DATE, to: DATE, rule: undefined, aim: "passengers" };
const LONG_TRIP = { origin: "Aston", destination: "Carlton" };
let trainId, routeId;
beforeEach(async () => ({ trainId, routeId } = await trainOnSale({ demand: [120, 60, 110] })));

const importSeats = async (seats) => (await load([["train,date,seats", `T,${DATE},${seats}`]]))[0].importId;
const setStops = (stops) => api.updateRoute({ id: routeId, name: "T", stops });
const book = (event) =>
  api.addBookingEvents({
    events: [{ train: "T", date: DATE, ...LONG_TRIP, reference: "a", bookedOn: "2025-03-01", ...event }],
  });

async function onDay(day) {
  setClock(`2025-03-${day}T09:00`);
  await startDay();
  await settleLeftDepartures();
}

describe("other stops", () => {
  test.each([[{ rule: undefined, aim: "passengers" }], [{ settings: { rigid: true } }]])(
    "leave no ceiling that kept room for tickets which have gone: %j",
    async (policy) => {
      await publishedRun({ from: DATE, to: DATE, ...policy });
      await setStops(stopsNamed("Aston Carlton"));
      expect(await sellable(DATE, [0], 0)).toBe(100);
    },
  );

  test("leave their seats to tickets that were typed in as sold", async () => {
    await publishNew({ trainId, date: DATE, settings: { ticketLimits: [{ ...LONG_TRIP, sold: 70 }] } });
    await setStops(stopsNamed("Aston Bourne"));
    expect(await sellable(DATE, [0], 0)).toBe(30);
  });

  test.each(["plan", "date"])("with no km stop nothing, though the %s has a cap by km", async (holder) => {
    const withKm = stopsNamed("Aston Bourne Carlton").map((stop, place) => ({ ...stop, km: 50 * place }));
    await setStops(withKm);
    const settings = { caps: [{ max: 40, tickets: { maxKm: 60 } }], blocked: [{ seats: 10 }] };
    if (holder === "plan") await publishedRun({ from: DATE, to: NEXT, settings });
    else await api.saveDateLimits({ trainId, date: DATE, settings });
    await setStops([...withKm, ...stopsNamed("Dover")]);
    await onDay("02");
    const { segments, causes } = await api.getDeparture({ trainId, date: DATE });
    expect(segments.map(({ onSale }) => onSale)).toEqual([90, 90, 90]);
    expect(causes[0]).toEqual({ kind: "unplanned", text: expect.stringContaining("Dover has none") });
    expect([await causesToday(DATE), (await api.getToday({})).pending]).toEqual([
      expect.arrayContaining(["unplanned"]),
      0,
    ]);
  });
});

describe("a plan that comes back to fewer seats keeps its blocked seats", () => {
  const request = { from: DATE, to: NEXT, settings: { blocked: [{ seats: 30 }] } };

  test("after a rollback", async () => {
    await publishedRun(request);
    const second = await publishedRun({ ...request, rule: "cea" });
    await importSeats(90);
    expect((await api.rollBackRun(second)).effects).toContain(
      "1 earlier plan will be cut to fit, since the stops or seats have changed.",
    );
    expect(await seatsOnSale(DATE)).toEqual([60, 60]);
  });

  test("after a cancellation", async () => {
    await publishedRun(request);
    await editTrain(trainId, cancelling(DATE));
    await importSeats(90);
    await editTrain(trainId, cancelling());
    expect(await seatsOnSale(DATE)).toEqual([60, 60]);
  });
});

test("a ticket that has sold past its maximum does not sell again what is refunded", async () => {
  await publishedRun({ ...BY_CEILINGS, aim: "load" });
  await sendTotals(DATE, [0, 30, 0]);
  await api.saveDateLimits({ trainId, date: DATE, settings: { ticketLimits: [{ ...LONG_TRIP, max: 0 }] } });
  await sendTotals(DATE, [0, 20, 0]);
  expect(await sellable(DATE, [0, 20, 0], 1)).toBe(0);
});

test("a refund for a train that has left is no word of the next one's bookings", async () => {
  await onDay("03");
  await book({ passengers: 30 });
  await book({ passengers: 20, date: NEXT, reference: "b" });
  await onDay("11");
  await book({ passengers: -1, bookedOn: NEXT });
  expect(await causesToday(NEXT)).toContain("silent");
  await onDay("12");
  expect((await api.getDemand({ trainId, date: NEXT })).passengers).toBeNull();
});

test("a class cannot take the name of a deleted one while both have bookings", async () => {
  const [own] = (await api.getTrain({ id: trainId })).classes;
  await editTrain(trainId, {
    classes: [
      { ...own, name: "Second" },
      { name: "First", seats: [20] },
    ],
  });
  await book({ passengers: 15, class: "First" });
  await book({ passengers: 5, class: "Second" });
  await editTrain(trainId, { classes: [{ ...own, name: "Second" }] });
  await expect(editTrain(trainId, { classes: [{ ...own, name: "First" }] })).rejects.toThrow(
    `has bookings up to ${DATE}`,
  );
});

describe("Today", () => {
  test("keeps a run's fault through a preview, and drops it when its cause goes", async () => {
    const importId = await importSeats(40);
    await makeRun({
      from: DATE,
      to: NEXT,
      rule: "cp",
      settings: { ticketLimits: [{ ...LONG_TRIP, min: 50 }] },
    });
    await api.deletePlan(await api.createPlan({ trainId, date: DATE, rule: "cp" }));
    expect(await causesToday(DATE)).toContain("unplanned");
    await api.undoImport({ id: importId });
    expect(await causesToday(DATE)).not.toContain("unplanned");
  });

  test("lists a draft for a date beside a later plan for any day, but not one that cannot be published", async () => {
    await api.createPlan({ trainId, date: DATE, rule: "cea" });
    await publishNew({ trainId });
    expect(await causesToday(DATE)).toContain("waiting");
    await importSeats(40);
    expect((await causesToday(DATE))[0]).toBe("cut");
  });

  test("names a train whose departures cannot be worked out", async () => {
    await api.saveDateLimits({ trainId, date: DATE, settings: { blocked: [{ seats: 1 }] } });
    await api.getToday({});
    await rows(`UPDATE "DateLimits" SET settings = '{"blocked": "damaged"}'`);
    await onDay("02");
    expect((await api.getToday({})).notices).toEqual([
      {
        kind: "train",
        id: trainId,
        text: expect.stringContaining("The departures of T could not be checked"),
      },
    ]);
  });

  test("counts a train as having no plan if the days before its first plan have none", async () => {
    await publishNew({ trainId, date: "2025-03-13" });
    expect((await api.getFleet({ attention: "no-plan" })).total).toBe(1);
    await publishedRun({ from: "2025-03-02", to: "2025-03-12" });
    expect((await api.getFleet({ attention: "no-plan" })).total).toBe(0);
  });
});

describe("the past of a date on which the plan for any day was cut", () => {
  beforeEach(async () => {
    await publishNew({ trainId });
    await importSeats(90);
  });

  test("stays in Results through pruning", async () => {
    await publishNew({ trainId, date: DATE, demand: "undated" });
    await api.saveDemand({ trainId, date: DATE, passengers: [10, 10, 10] });
    await publishNew({ trainId, date: DATE, rule: "cea" });
    await onDay("20");
    await api.saveDemand({ trainId, date: DATE, passengers: [50, 40, 30] });
    await api.prune({ keepDays: 1 });
    expect((await api.getResults({})).total.forecast).toBe(290);
  });

  test("stays in the export when that plan is replaced", async () => {
    const onDate = async () => (await exported()).filter(({ date }) => date === DATE);
    const before = await onDate();
    await onDay("11");
    await publishNew({ trainId, rule: "cea" });
    expect([before.length, await onDate()]).toEqual([3, before]);
  });
});

describe("a plan whose ceilings will lapse", () => {
  const request = { ...BY_CEILINGS, ignoreUpTo: 500 };
  beforeEach(async () => {
    await sendTotals(DATE, [40, 20, 25]);
    await publishedRun(request);
  });

  test("adds no column to an export that names its own", async () => {
    const usual = Object.keys((await exported())[0]);
    const columns = usual.filter((column) => !column.includes("lapse"));
    expect([usual.length, Object.keys((await exported({ columns }))[0])]).toEqual([15, columns]);
  });

  test("counts in the review of a run that finds it again on newer bookings", async () => {
    expect((await makeRun(request)).review.publishing).toMatchObject({ plans: 0, renewed: 0 });
    await onDay("03");
    await sendTotals(DATE, [40, 20, 25]);
    expect((await makeRun(request)).review.publishing).toMatchObject({ plans: 0, renewed: 1 });
  });
});

test("the rows of an earlier release are dated in the zone of the machine that opens them", async () => {
  await publishNew({ trainId, date: DATE });
  await rows(`UPDATE "Publication" SET at = '2025-03-11T01:00Z', "toldOn" = '2025-03-11'`);
  await rows(`DELETE FROM "Setting" WHERE key = 'timeZone'`);
  await adoptMachineZone("America/New_York");
  expect(await rows(`SELECT "toldOn"::text FROM "Publication"`)).toEqual([{ toldOn: DATE }]);
});

describe("a plan in force is not credited with seats that its rival lacks", () => {
  let id;
  beforeEach(async () => (id = await publishNew({ trainId, date: DATE })));

  test("on Compare", async () => {
    const { sales, inForce } = await api.simulateSales({
      trainId,
      date: DATE,
      rules: ["cp"],
      settings: { blocked: [{ seats: 60 }] },
    });
    expect(inForce.passengers).toBeCloseTo(sales.plans[0].passengers, -0.5);
  });

  test("in a run's review, and as a plan is published", async () => {
    await importSeats(40);
    const { review } = await makeRun({ from: DATE, to: DATE, rule: "max-passengers" });
    const { before, after } = await api.getPlanDifference({ id: review.changes[0].id, from: id });
    expect([before.passengers, after.passengers]).toEqual([66, 80]);
    expect([review.totals.passengerChange, review.changes[0].passengerChange]).toEqual([14, 14]);
  });
});

test("the fleet's load counts blocked seats, and Today lists a crowded departure that is too far off to simulate", async () => {
  const loadOn = async () => (await api.getDeparture({ trainId, date: DATE })).load;
  const before = await loadOn();
  await api.saveDateLimits({ trainId, date: DATE, settings: { blocked: [{ seats: 50 }] } });
  expect(await loadOn()).toBeCloseTo(2 * before, 2);
  expect(await causesToday("2025-03-25")).toEqual(["no-plan"]);
});
