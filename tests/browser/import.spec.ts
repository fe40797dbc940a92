import { readdirSync, readFileSync } from "node:fs";
import { zipSync } from "fflate";
import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  rowOf,
  test,
  textFile,
} from "./fixtures";

const drop = (page, file) => field(page, "Files to import").setInputFiles(file);
const history = async (app) =>
  (await app.api("GET", "/trains/1/history")).days.map(({ date, passengers }) => `${date} ${passengers}`);

async function finish(page) {
  await expect(page.getByText("Checked and ready")).toBeVisible();
  await button(page, "Import 1 file").click();
  await link(page, "See the trains").waitFor();
}

test.beforeEach(async ({ app, page }) => {
  await importFiles(app, "examples/stops.csv");
  await page.goto("/import");
});

test("bad rows are listed by line, column and cause, and nothing is stored", async ({ app, page }) => {
  await drop(
    page,
    textFile("sales.csv", [
      "date,origin,destination,passengers",
      "2025-01-01,SHA,NKG,5",
      "2025-02-30,SHA,NKG,5",
      "2025-01-02,SHA,BJS,lots",
    ]),
  );
  await expect(rowOf(page, "Bad rows", "2025-02-30")).toContainText("3date");
  await expect(rowOf(page, "Bad rows", "lots")).toContainText("4passengers");
  await expect(button(page, "Import 1 file")).toBeDisabled();
  await expectAccessible(page, "import-bad-rows");
  expect((await downloaded(page, link(page, "Problem rows"))).rows.map(({ line }) => line)).toEqual([
    "3",
    "4",
  ]);
  expect(await history(app)).toEqual([]);
});

test("what is ambiguous is asked, the answers are remembered, and an import is undone", async ({
  app,
  page,
}) => {
  const sales = (name, count) =>
    textFile(name, ["Datum;Von;Nach;Fahrgäste", `03/04/2025;Shanghi;Nanjing;${count}`]);
  await drop(page, sales("first.csv", 12));
  await page.getByRole("button", { name: /day first/i }).click();
  await expect(page.getByRole("button", { name: /Shanghai/ })).toBeVisible();
  await expectAccessible(page, "import-question");
  await page.getByRole("button", { name: /Shanghai/ }).click();
  await finish(page);
  expect(await history(app)).toEqual(["2025-04-03 12"]);

  await drop(page, sales("second.csv", 30));
  await expect(card(page, "second.csv")).toContainText("the choices that you made for first.csv");
  await expect(rowOf(page, "Changes", "Days of demand")).toHaveText("Days of demand010");
  await finish(page);
  expect(await history(app)).toEqual(["2025-04-03 30"]);

  await button(page, "Undo the import of second.csv").click();
  await button(page, "Undo").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(rowOf(page, "imports", "second.csv")).toHaveCount(0);
  expect(await history(app)).toEqual(["2025-04-03 12"]);
});

test("the guessed columns can be corrected, and rows filtered", async ({ app, page }) => {
  await drop(
    page,
    textFile("sales.csv", [
      "date,origin,destination,passengers,seen,channel",
      "2025-01-01,SHA,NKG,5,7,web",
      "2025-01-01,SHA,BJS,6,9,desk",
    ]),
  );
  await page.getByText("Correct the columns and format").click();
  await field(page, "Passengers column").selectOption({ label: "seen" });
  await field(page, "Keep only rows where").selectOption({ label: "channel" });
  await field(page, "has the value").fill("desk");
  await button(page, "Add filter").click();
  await expect(card(page, "sales.csv")).toContainText("2 rows read, 1 used, with 9 passengers");
  await expectAccessible(page, "import-columns");
  await finish(page);
  expect(await history(app)).toEqual(["2025-01-01 9"]);
});

test("trains are chosen from a GTFS feed", async ({ app, page }) => {
  const files = Object.fromEntries(
    readdirSync("examples/gtfs").map((name) => [name, readFileSync(`examples/gtfs/${name}`)]),
  );
  await drop(page, { name: "feed.zip", mimeType: "application/zip", buffer: Buffer.from(zipSync(files)) });
  const trains = page.getByRole("group", { name: "Choose trains" });
  await button(trains, "None").click();
  await trains.getByRole("checkbox").first().check();
  await expect(rowOf(page, "Changes", "Trains")).toHaveText("Trains100");
  await expectAccessible(page, "import-gtfs");
  await finish(page);
  expect((await app.api("GET", "/trains")).total).toBe(2);
});
