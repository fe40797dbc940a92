import * as api from "@/lib/server/operations";
import { setClock } from "../../support/clock";
import { withTestDatabase } from "../../support/database";
import { demandOf, load, STOPS } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { trainOnSale } from "../../support/on-sale";

withTestDatabase();

const day = { trainId: 1, date: "2025-01-01" };
const cell = (pair, value, was) => ({
  origin: pair.split(" ")[0],
  destination: pair.split(" ")[1],
  value,
  was,
});

describe("cells", () => {
  beforeEach(() => load([STOPS, demandOf("01,Aston,Bourne,5", "01,Bourne,Carlton,7")]));

  test("leave a colleague's other cells, and are refused where both changed one", async () => {
    await api.saveDemand({ ...day, cells: [cell("Aston Bourne", 6, 5)] });
    await api.saveDemand({ ...day, cells: [cell("Bourne Carlton", null, 7), cell("Aston Carlton", 2, 0)] });
    await expect(
      api.saveDemand({ ...day, cells: [cell("Aston Carlton", 3, 2), cell("Aston Bourne", 9, 5)] }),
    ).rejects.toThrow("Aston → Bourne is now 6");
    expect((await api.getDemand(day)).passengers).toEqual([6, 2, 0]);
  });

  test("of fares do the same", async () => {
    await api.saveFares({ trainId: 1, cells: [cell("Aston Bourne", "4.50", null)] });
    await api.saveFares({
      trainId: 1,
      cells: [cell("Aston Carlton", "9", null), cell("Aston Bourne", "5", "4.5000")],
    });
    await expect(api.saveFares({ trainId: 1, cells: [cell("Aston Carlton", null, "8")] })).rejects.toThrow(
      "is now 9",
    );
    expect((await api.getFares({ trainId: 1 })).fares).toEqual(["5", "9", null]);
  });

  test.each([
    [{}, "Give either"],
    [{ passengers: [1, 2, 3], cells: [] }, "Give either"],
    [{ cells: [cell("Carlton Aston", 1)] }, 'does not sell "Carlton" → "Aston"'],
    [{ cells: [cell("Aston Bourne", 1), cell("aston bourne", 2)] }, "given twice"],
  ])("%j is refused", (given, message) =>
    expect(api.saveDemand({ ...day, ...given })).rejects.toThrow(message),
  );
});

test("saving nothing stores no day, so the forecast stands", async () => {
  await trainOnSale();
  const coming = { trainId: 1, date: "2025-03-05" };
  for (const cells of [[], [cell("Aston Bourne", null)]])
    expect((await api.saveDemand({ ...coming, cells })).importId).toBeNull();
  expect((await api.compare(coming)).source.demand).toBe("forecast");
});

describe("a stop that is newer than a day has no figure on it", () => {
  beforeEach(async () => {
    await load([STOPS, demandOf("01,Aston,Bourne,5")]);
    await api.updateRoute({ id: 1, name: "R", stops: stopsNamed("Aston Bourne Carlton Dover") });
    await load([demandOf("02,Aston,Bourne,5", "02,Aston,Dover,8")]);
  });

  test.each([
    ["a cell is typed", () => api.saveDemand({ ...day, cells: [cell("Aston Bourne", 7)] })],
    ["the whole day is sent back", () => api.saveDemand({ ...day, passengers: [7, 0, 0, 0, 0, 0] })],
    ["a file is merged into it", () => load([demandOf("01,Aston,Bourne,7")], { merge: true })],
  ])("after %s", async (_, change) => {
    await change();
    expect(await api.getDemand(day)).toMatchObject({ passengers: [7, 0, 0, 0, 0, 0], unknown: [2, 4, 5] });
    expect((await api.compare({ trainId: 1 })).demand.slice(0, 3)).toEqual([6, 0, 8]);
  });

  test("until one is typed, and then only for that station pair", async () => {
    await api.saveDemand({ ...day, cells: [cell("Aston Dover", 0)] });
    await api.saveDemand({ ...day, cells: [cell("Aston Bourne", 7)] });
    expect((await api.getDemand(day)).unknown).toEqual([4, 5]);
  });
});

describe("holidays", () => {
  beforeEach(() => setClock("2025-06-01T09:00"));

  test("are one import, whose undoing leaves those that were edited or that another country has too", async () => {
    const { importId: id, added } = await api.addHolidays({ country: "FR" });
    const [edited] = (await api.listEvents({ search: "Bastille" })).items;
    await api.updateEvent({ ...edited, percent: 30 });
    const germany = await api.addHolidays({ country: "DE" });
    expect((await api.listImports({})).items[1]).toMatchObject({
      id,
      name: "Public holidays of France",
      changes: [{ added }],
    });
    await api.undoImport({ id });
    expect((await api.listEvents({})).total).toBe(germany.added + germany.known + 1);
    await api.undoImport({ id: germany.importId });
    expect((await api.listEvents({})).items).toMatchObject([{ id: edited.id }]);
  });

  test("are listed from the next one on", async () => {
    await api.addHolidays({ country: "FR" });
    const firstOf = async (when) => (await api.listEvents({ when })).items[0].first;
    expect([await firstOf("coming"), await firstOf("past")]).toEqual(["2025-06-09", "2025-05-29"]);
  });

  test("with no figure do not cancel a stated one", async () => {
    await trainOnSale();
    const demandOn = async (date) => (await api.compare({ trainId: 1, date })).demand[0];
    const usual = await demandOn("2025-03-05");
    await api.createEvent({ name: "Fair", first: "2025-03-03", last: "2025-03-09", percent: 50 });
    await api.createEvent({ name: "Holiday", first: "2025-03-05", last: "2025-03-05" });
    expect((await demandOn("2025-03-05")) / usual).toBeCloseTo(1.5);
  });
});

test("typing in a day names the passengers of a former stop that it would drop", async () => {
  await load([STOPS, demandOf("01,Aston,Bourne,5", "01,Aston,Carlton,2", "01,Bourne,Carlton,7")]);
  await api.updateRoute({ id: 1, name: "G1", stops: stopsNamed("Aston Carlton") });
  await expect(
    api.saveDemand({ ...day, cells: [cell("Aston Carlton", 3, 2)], acceptLosses: {} }),
  ).rejects.toThrow("12 passengers of former stops will leave the history");
});
