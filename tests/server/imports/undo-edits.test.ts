import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { load } from "../../support/imports";
import { cancelling, editTrain } from "../../support/plans";

withTestDatabase();

const DATE = "2099-01-05";
const withSeats = (seats, middle = "Bourne") => [
  "train,station,seats",
  `G1,Aston,${seats}`,
  `G1,${middle},${seats}`,
  "G1,Carlton,",
];
async function shape() {
  const { stops, classes, calendar } = await api.getTrain({ id: 1 });
  return [
    stops[1].name,
    classes.map(({ name, seats }) => `${name}:${seats}`),
    calendar.exceptions.map(({ date }) => date),
  ];
}
async function editByHand() {
  const { classes } = await api.getTrain({ id: 1 });
  await editTrain(1, { ...cancelling(DATE), classes: [...classes, { name: "First", seats: [20] }] });
}

test("an undo takes back its own changes, and keeps and names later edits", async () => {
  await load([withSeats(100)]);
  const [{ importId: id }] = await load([withSeats(80, "Dale")]);
  await editByHand();
  expect((await api.undoImport({ id })).effects).toContain(
    `Train G1 has been edited since, and keeps the cancelled date ${DATE} and the class "First".`,
  );
  expect(await shape()).toEqual(["Bourne", [":100,100", "First:20,20"], [DATE]]);
});

test("seats that were typed after an import stay", async () => {
  await load([withSeats(100)]);
  const [{ importId: id }] = await load([withSeats(80)]);
  await editTrain(1, { classes: [{ name: "", seats: [70] }] });
  await api.undoImport({ id });
  expect((await shape())[1]).toEqual([":70,70"]);
});

test.each([[[0, 1]], [[1, 0]]])(
  "edits between two imports outlast undoing both, in the order %j",
  async (order) => {
    await load([withSeats(100)]);
    const imports = await load([withSeats(80)]);
    await editByHand();
    imports.push(...(await load([withSeats(60)])));
    for (const place of order) await api.undoImport({ id: imports[place].importId });
    expect(await shape()).toEqual(["Bourne", [":100,100", "First:20,20"], [DATE]]);
  },
);

test("edits that must go are named first: with the train, or after an import by release 0.1.0", async () => {
  const [{ importId: first }] = await load([withSeats(100)]);
  await editByHand();
  const told = async (id) => (await api.undoImport({ id, dryRun: true })).effects.join(" ");
  expect(await told(first)).toContain(
    `will be deleted with the cancelled date ${DATE} and the class "First"`,
  );
  const [{ importId: second }] = await load([withSeats(80)]);
  await rows(`UPDATE "TrainChange" SET after = NULL`);
  await editTrain(1, cancelling(DATE, "2099-01-06"));
  expect(await told(second)).toContain("will lose the cancelled date 2099-01-06");
});
