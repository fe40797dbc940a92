import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { setClock } from "../../support/clock";
import { withTestDatabase } from "../../support/database";
import { causesToday, lastItem, sellable, sendTotals, trainOnSale } from "../../support/on-sale";
import { exported, makeRun, publishedRun, publishNew } from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-10";
const BY_CEILINGS = { from: DATE, to: DATE, rule: undefined, aim: "passengers" };
const SOLD = [40, 20, 25];
let trainId;
beforeEach(async () => ({ trainId } = await trainOnSale({ demand: [120, 60, 110] })));

async function onDay(day) {
  setClock(`2025-03-${day}T09:00`);
  await startDay();
}

describe("ceilings that were worked out from bookings", () => {
  test("say when they lapse, and do so although runs go on", async () => {
    await onDay("03");
    await sendTotals(DATE, SOLD);
    const settings = { ticketLimits: [{ origin: "Bourne", destination: "Carlton", max: 70 }] };
    await publishedRun({ ...BY_CEILINGS, to: "2025-03-11", settings });
    const told = await lastItem(DATE);
    expect([told.lapseDate, told.quotas.map(({ ceilingAfterLapse }) => ceilingAfterLapse)]).toEqual([
      "2025-03-06",
      [null, null, 70],
    ]);
    expect(
      (await exported())
        .filter(({ date }) => date === DATE)
        .map((row) => `${row.lapse_date} ${row.ceiling_after_lapse}`),
    ).toEqual(["2025-03-06 ", "2025-03-06 ", "2025-03-06 70"]);
    expect(await sellable(DATE, SOLD, 1)).toBe(0);

    for (const day of ["05", "06", "10"]) {
      await onDay(day);
      await publishedRun({ ...BY_CEILINGS, to: "2025-03-11", settings });
      expect(await sellable(DATE, SOLD, 1)).toBe(day === "05" ? 0 : 40);
    }
    expect((await lastItem(DATE)).quotas.map(({ ceiling }) => ceiling)).toEqual([null, null, 70]);
    expect(await causesToday(DATE)).toEqual(expect.arrayContaining(["silent", "lapsed"]));
    expect((await api.listPlans({})).items.filter(({ date }) => date === DATE)).toHaveLength(1);
  });

  test("last while a published run finds them again on newer bookings, but not for a run that stays a draft", async () => {
    const request = { ...BY_CEILINGS, ignoreUpTo: 500 };
    await sendTotals(DATE, SOLD);
    await publishedRun(request);
    await onDay("03");
    await sendTotals(DATE, SOLD);
    const run = await makeRun(request);
    expect([run.review.totals.unchanged, (await lastItem(DATE)).lapseDate]).toEqual([1, "2025-03-04"]);
    await api.publishRun({ id: run.id });
    expect(await lastItem(DATE)).toMatchObject({ lapseDate: "2025-03-06", isRepeat: true });
  });

  test("come back with a new plan once bookings arrive again", async () => {
    await sendTotals(DATE, SOLD);
    await publishedRun(BY_CEILINGS);
    await onDay("05");
    await sendTotals(DATE, SOLD);
    expect((await lastItem(DATE)).cutFor).toEqual(["lapsed"]);
    expect(await sellable(DATE, SOLD, 1)).toBe(40);
    await publishedRun({ ...BY_CEILINGS, ignoreUpTo: 500 });
    expect((await lastItem(DATE)).cutFor).toEqual([]);
    expect(await sellable(DATE, SOLD, 1)).toBeLessThan(40);
  });
});

test("the ceilings of a train that is sent no bookings never lapse", async () => {
  await publishedRun(BY_CEILINGS);
  const before = await lastItem(DATE);
  await onDay("10");
  expect([before.lapseDate, before.quotas[1].ceiling, await lastItem(DATE)]).toEqual([null, 0, before]);
});

test("a rollback does not bring back quotas that the sale has left behind", async () => {
  const quotas = { from: DATE, to: DATE };
  await sendTotals(DATE, [0, 1, 0]);
  await publishedRun(quotas);
  await sendTotals(DATE, [0, 70, 0]);
  const { effects } = await api.rollBackRun(await publishedRun(quotas));
  expect(effects).toEqual([expect.stringContaining("1 departure will get back only the limits")]);
  for (const ticket of [0, 1, 2]) expect(await sellable(DATE, [0, 70, 0], ticket)).toBe(30);
  await publishedRun(quotas);
  expect((await lastItem(DATE)).cutFor).toEqual([]);
});

test("a rollback brings back quotas whole if the sale has kept to them", async () => {
  const first = await publishNew({ trainId, date: DATE });
  await sendTotals(DATE, [10, 10, 10]);
  await api.rollBackRun(await publishedRun({ from: DATE, to: DATE, rule: "cea" }));
  expect(await lastItem(DATE)).toMatchObject({ planId: first, cutFor: [] });
});

test("quotas that a sale has passed shrink, so that the seats which are left can be sold", async () => {
  await publishNew({ trainId, date: DATE });
  await sendTotals(DATE, [0, 70, 0]);
  expect([await sellable(DATE, [0, 70, 0], 0), await sellable(DATE, [0, 70, 0], 2)]).toEqual([30, 30]);
});

test.each([
  [{ rule: "cp" }],
  [{ rule: undefined, aim: "load" }],
  [{ rule: "cp", settings: { rigid: true } }],
])("an oversold segment opens again after cancellations: %j", async (policy) => {
  await sendTotals(DATE, [60, 50, 0]);
  await publishedRun({ from: DATE, to: DATE, ...policy });
  expect(await sellable(DATE, [60, 50, 0], 0)).toBe(0);
  await sendTotals(DATE, [30, 20, 0]);
  expect(await sellable(DATE, [30, 20, 0], 0)).toBe(50);
});

test("a refund after departure does not make history of bookings that had stopped", async () => {
  const event = { train: "T", date: DATE, origin: "Aston", destination: "Carlton", reference: "a" };
  await onDay("03");
  await api.addBookingEvents({ events: [{ ...event, passengers: 30, bookedOn: "2025-03-03" }] });
  await onDay("11");
  await settleLeftDepartures();
  await api.addBookingEvents({ events: [{ ...event, passengers: -1, bookedOn: "2025-03-11" }] });
  await settleLeftDepartures();
  expect((await api.getDemand({ trainId, date: DATE })).passengers).toBeNull();

  // The sales of its last days do, however late they come.
  await api.addBookingEvents({ events: [{ ...event, reference: "b", passengers: 8, bookedOn: DATE }] });
  await settleLeftDepartures();
  expect((await api.getDemand({ trainId, date: DATE })).passengers).toEqual([0, 37, 0]);
});
