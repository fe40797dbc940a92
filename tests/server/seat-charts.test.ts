import { read, utils } from "@e965/xlsx";
import { TEMPLATES } from "@/lib/files/write/templates";
import * as api from "@/lib/server/operations";
import { addDays } from "@/lib/service-date";
import { withTestDatabase } from "../support/database";
import { load, STOPS, tryImport } from "../support/imports";
import { stopsNamed } from "../support/network";
import {
  addSmallTrain,
  editTrain,
  exported,
  makeRun,
  publish,
  publishedRun,
  publishNew,
  renameStation,
} from "../support/plans";
import { movedBetween } from "../support/seating";
import { today } from "../support/today";

withTestDatabase();

const COACHES = [
  { name: "1", seats: 60 },
  { name: "2", seats: 40 },
];
const FILE = ["train,coach,seats,from,to", "G1,1,60,,", "G1,2,40,Bourne,"];

const setCoaches = (trainId, coaches) => editTrain(trainId, { classes: [{ name: "", seats: [], coaches }] });

async function addCoachedTrain(coaches = COACHES, options = {}) {
  const added = await addSmallTrain("T", options);
  await setCoaches(added.trainId, coaches);
  return added;
}

/** Each class as its name, its seats, and its coaches with their stations. */
async function classesOf(id = 1) {
  const { stops, classes } = await api.getTrain({ id });
  return classes.map(({ name, seats, coaches = [] }) =>
    [
      name,
      seats.join(),
      ...coaches.map((coach) => `${coach.name}:${stops[coach.from].name}-${stops[coach.to].name}`),
    ]
      .join(" ")
      .trim(),
  );
}
const firstTrain = async () => (await api.listTrains({})).items[0].id;
const imported = async () => classesOf(await firstTrain());
const seatsOf = async (id) => {
  const { coaches, blocks, blocked, moved, replaces } = await api.getSeatChart({ id });
  return { coaches, blocks, blocked, moved, replaces };
};

describe("importing coaches", () => {
  test("the seats follow from them, a second load changes nothing, and an undo takes both back", async () => {
    await load([STOPS]);
    const [{ kind, importId }] = await load([FILE]);
    expect(kind).toBe("coaches");
    expect(await imported()).toEqual(["60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
    expect((await load([FILE]))[0].importId).toBeNull();
    await api.undoImport({ id: importId });
    expect(await imported()).toEqual(["100,100"]);
  });

  test("an undo keeps coaches that were edited since, and says so", async () => {
    const [, { importId }] = await load([STOPS, FILE]);
    await setCoaches(await firstTrain(), [{ name: "9", seats: 5 }]);
    expect((await api.undoImport({ id: importId })).effects).toContain(
      "Train G1 has been edited since, and keeps its coaches.",
    );
    expect(await imported()).toEqual(["5,5 9:Aston-Carlton"]);
  });

  test("all templates load together", async () => {
    await load([TEMPLATES.coaches, TEMPLATES.stops].map((rows) => rows.map((row) => row.join())));
    expect((await imported())[0]).toMatch(/^Standard 400,400 1:/);
  });

  test("stops that are loaded again keep the coaches, which hold against the file's seats", async () => {
    await load([STOPS, FILE]);
    const [{ tally, importId }] = await load([STOPS.toSpliced(2, 0, "G1,Extra,100")]);
    expect(tally.notes.join()).toContain("seats were not used for G1");
    expect(await imported()).toEqual(["60,60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
    await api.undoImport({ id: importId });
    expect(await imported()).toEqual(["60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
    expect((await load([["train,seats", "G1,7"]]))[0].tally.notes.join()).toContain(
      "seats were not used for G1",
    );
  });

  test("stops that leave a coach no segment say so, and an undo brings it back", async () => {
    await load([STOPS, FILE]);
    const [{ tally, importId }] = await load([["train,station", "G1,Aston", "G1,Carlton"]]);
    expect(tally.notes.join()).toContain("no place for coach 2 of G1");
    expect(await imported()).toEqual(["60 1:Aston-Carlton"]);
    await api.undoImport({ id: importId });
    expect(await imported()).toEqual(["60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
  });

  test("a train with no classes takes the file's, and a later file replaces only the class that it names", async () => {
    await load([STOPS, ["class,coach,seats", "First,A,20", "Second,B,70"]]);
    await load([["class,coach,seats", "second,C,50"]]);
    expect(await imported()).toEqual(["First 20,20 A:Aston-Carlton", "Second 50,50 C:Aston-Carlton"]);
  });

  test("a bad row stores nothing", async () => {
    await load([STOPS]);
    expect((await tryImport([[...FILE, "G1,1,30,,"]])).files[0].failure.findings).toEqual([
      { line: 4, cause: 'the class has another coach "1"' },
    ]);
    expect(await imported()).toEqual(["100,100"]);
  });
});

describe("editing a train with coaches", () => {
  const PART = [COACHES[0], { ...COACHES[1], from: 1 }];

  test("a client that knows no coaches keeps them through a rename, and cannot contradict them", async () => {
    const { trainId } = await addCoachedTrain(PART);
    const [{ id, seats }] = (await api.getTrain({ id: trainId })).classes;
    await editTrain(trainId, { classes: [{ id, name: "Second", seats }] });
    expect(await classesOf(trainId)).toEqual(["Second 60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
    await expect(editTrain(trainId, { classes: [{ id, name: "", seats: [7] }] })).rejects.toThrow(
      "follow from its coaches",
    );
    await editTrain(trainId, { classes: [{ id, name: "", seats: [7], coaches: [] }] });
    expect(await classesOf(trainId)).toEqual(["7,7"]);
  });

  test("coaches keep their stations when the route is edited or reversed, and none is lost unasked", async () => {
    const { trainId, routeId } = await addCoachedTrain(PART);
    const setStops = (names) => api.updateRoute({ id: routeId, name: "T", stops: stopsNamed(names) });
    await expect(setStops("Aston Carlton")).rejects.toThrow("Coach 2 of train T would run on none");
    await setStops("Aston Extra Bourne Carlton");
    expect(await classesOf(trainId)).toEqual(["60,60,100 1:Aston-Carlton 2:Bourne-Carlton"]);
    const back = await api.createRoute({ name: "Back", stops: stopsNamed("Carlton Bourne Aston") });
    await editTrain(trainId, { routeId: back.id, classes: [{ name: "", seats: [] }] });
    expect(await classesOf(trainId)).toEqual(["100,60 1:Carlton-Aston 2:Carlton-Bourne"]);
  });

  test.each([
    [[COACHES[0], COACHES[0]], "classes.0.coaches.1.name"],
    [[{ ...COACHES[0], from: 1, to: 1 }], "classes.0.coaches.0.to"],
    [[{ ...COACHES[0], to: 3 }], "classes.0.coaches.0.to"],
    [[{ name: "1", seats: 0 }], "classes.0.coaches.0.seats"],
  ])("a bad coach is refused at its field", async (coaches, field) => {
    const { trainId } = await addSmallTrain();
    const error = await setCoaches(trainId, coaches).catch((reason) => reason);
    expect(Object.keys(error.details.fields)).toEqual([field]);
  });
});

describe("a plan's seat chart", () => {
  test("a plan of a train with no coaches has none", async () => {
    const id = await publishNew(await addSmallTrain());
    expect((await api.getPlan({ id })).seating).toBeNull();
    await expect(api.getSeatChart({ id })).rejects.toThrow("no seat chart");
    await expect(api.exportPlans({ file: "seats" })).rejects.toThrow("None of these plans has a seat chart");
  });

  test("it outlasts edits to the coaches, later plans, a rollback and the train itself", async () => {
    const { trainId } = await addCoachedTrain();
    const id = await publishNew({ trainId });
    const published = await seatsOf(id);
    await setCoaches(trainId, [{ name: "X", seats: 100 }]);
    expect((await api.getPlan({ id })).changedInputs).toEqual(["coaches"]);
    await publishNew({ trainId, rule: "cea" });
    await publish(id);
    await api.deleteTrain({ id: trainId });
    expect(await seatsOf(id)).toEqual(published);
  });

  test("a draft keeps the seats of the plan that is in force when it is published", async () => {
    const { trainId } = await addCoachedTrain();
    const first = await publishNew({ trainId });
    const { id } = await api.createPlan({ trainId, rule: "cel" });
    expect((await seatsOf(id)).replaces).toBe(first);
    const second = await publishNew({ trainId, rule: "cea" });
    await publish(id);
    const [before, after] = await Promise.all([second, id].map((plan) => api.getSeatChart({ id: plan })));
    expect([after.replaces, after.moved, movedBetween(before, after)]).toEqual([second, 0, 0]);
  });

  test("a ticket that is divided into buckets keeps its seats, and the export names them", async () => {
    const { trainId } = await addCoachedTrain();
    await publishNew({ trainId });
    await load([["bucket,share", "Full,50%", "Saver,50%"]]);
    const id = await publishNew({ trainId });
    const { rides, moved } = await api.getSeatChart({ id });
    expect([rides.length, moved]).toEqual([6, 0]);
    const rows = await exported({ file: "seats" });
    expect(
      rows.filter(({ destination, bucket }) => destination === "Bourne" && bucket === "Saver"),
    ).toHaveLength(30);
  });

  test("a run makes a new plan when only the coaches have changed, and none when nothing has", async () => {
    const { trainId } = await addSmallTrain();
    const date = addDays(today(), 3);
    const request = { rule: "cp", from: date, to: date };
    await publishedRun(request);
    await setCoaches(trainId, COACHES);
    await publishedRun(request);
    expect(await exported({ file: "seats" })).toHaveLength(153);
    await makeRun(request);
    expect((await api.listPlans({})).total).toBe(2);
  });

  test("a date with fewer seats than the coaches blocks the last, and one with more reports what has no number", async () => {
    const { trainId } = await addCoachedTrain();
    const [short, long] = [1, 2].map((days) => addDays(today(), days));
    await load([["train,date,seats", `T,${short},70`, `T,${long},110`]]);
    const fewer = await api.createPlan({ trainId, rule: "cp", date: short });
    expect((await seatsOf(fewer.id)).blocked).toEqual([{ from: 0, to: 2, coach: 1, first: 11, count: 30 }]);
    const { id, warnings } = await api.createPlan({ trainId, rule: "cp", date: long });
    expect(warnings.at(-1)).toMatch(/^10 planned seats have no number, since the plan sells more seats/);
    expect((await exported({ ids: [id], file: "unseated" }))[0]).toMatchObject({
      date: long,
      origin: "Aston",
      unseated: "10",
    });
  });

  test("it is exported under today's names, as a file and as a sheet", async () => {
    const { trainId } = await addCoachedTrain();
    await publishNew({ trainId, settings: { overbooking: 0.1 } });
    await renameStation("Aston", { name: "Aston Central" });
    const rows = await exported({ file: "seats" });
    expect(Object.keys(rows[0]).join()).toBe("train,date,class,coach,seat,origin,destination");
    expect(rows[0]).toMatchObject({ train: "T", coach: "1", seat: "1", origin: "Aston Central" });
    const chunks = [];
    for await (const chunk of (await api.exportPlans({ file: "workbook" })).content) chunks.push(chunk);
    const { Sheets } = read(Buffer.concat(chunks));
    expect(utils.sheet_to_json(Sheets["Seat chart"], { raw: false, defval: "" })).toEqual(rows);
    expect(utils.sheet_to_json(Sheets["Without a seat"])).toMatchObject([{ unseated: 10 }]);
  });
});
