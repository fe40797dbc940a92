import * as api from "@/lib/server/operations";
import { withTestDatabase } from "../../support/database";
import { fileOf } from "../../support/files";
import { demandOf, load, STOPS, tryImport } from "../../support/imports";

withTestDatabase();

test("a hand edit is named when it is overwritten, also after other imports that left it alone", async () => {
  const seats = ["train,station,seats", "G1,Aston,100", "G1,Bourne,"];
  await load([seats]);
  const train = await api.getTrain({ id: 1 });
  await api.updateTrain({ ...train, classes: [{ ...train.classes[0], seats: [70] }] });
  await load([["train,station,km", "G1,Aston,0", "G1,Bourne,9"]]);
  expect((await tryImport([fileOf(seats)], {}, { dryRun: true })).effects).toEqual([
    "Train G1 was edited by hand, and the import overwrites its seats.",
  ]);
});

test("a file that is loaded again keeps its figures when the import that last brought them is undone", async () => {
  await load([STOPS]);
  const loadAs = async (name, count) =>
    (await tryImport([fileOf(demandOf(`01,Aston,Bourne,${count}`), name)])).files[0].importId;
  await loadAs("demand.csv", 5);
  await loadAs("wrong.csv", 9);
  const id = await loadAs("report.csv", 5);
  await loadAs("demand.csv", 5);
  await api.undoImport({ id });
  expect((await api.getDemand({ trainId: 1, date: "2025-01-01" })).passengers[0]).toBe(5);
});

test("seats that were typed while the class was given a name are named too, and so are typed figures", async () => {
  const demand = demandOf("01,Aston,Bourne,5");
  await load([STOPS, demand]);
  const train = await api.getTrain({ id: 1 });
  await api.updateTrain({ ...train, classes: [{ ...train.classes[0], name: "Second", seats: [70] }] });
  await api.saveDemand({ trainId: 1, date: "2025-01-01", passengers: [9, 0, 0] });
  const { effects, losses } = await tryImport([STOPS, demand], {}, { dryRun: true });
  expect([losses.edits, ...effects.slice(0, 2)]).toEqual([
    2,
    "1 day with typed figures will be replaced.",
    'Train G1 was edited by hand, and the import overwrites the seats of "Second".',
  ]);
});
