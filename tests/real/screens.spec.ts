import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  button,
  card,
  downloaded,
  enter,
  expect,
  expectAccessible,
  field,
  link,
  rowOf,
  settled,
  test,
  textFile,
} from "../browser/fixtures";

const real = (...paths) => paths.map((path) => join(process.env.RAILQUOTA_REAL, "data", path));
const drop = (page, ...paths) => field(page, "Files to import").setInputFiles(real(...paths));

async function finish(page) {
  await expect(page.getByText("Checked and ready")).toBeVisible();
  await page.getByRole("button", { name: /^Import \d+ files?$/ }).click();
  await expect(page.getByText("The import is done.")).toBeVisible();
}

async function chooseTrain(page, name) {
  await page.getByRole("combobox", { name: "Train" }).fill(name);
  await page.getByRole("option", { name: new RegExp(`^${name} `) }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await settled(page);
}

test.beforeEach(({ page }) => page.goto("/import"));

test("30 Chinese trains load, G03 has the published figures, and the 33-stop train is legible", async ({
  app,
  page,
}) => {
  await drop(page, ...["demand", "stops", "seats-by-date"].map((name) => `china-rail-2015/${name}.csv`));
  await expect(card(page, "demand.csv")).toContainText(
    "69,112 rows read, 69,112 used, with 1,132,432 passengers",
  );
  await finish(page);
  expect((await app.api("GET", "/trains")).total).toBe(30);

  await link(page, "Compare").click();
  await chooseTrain(page, "G03");
  await button(page, "Adjust").click();
  await field(page, "Demand").selectOption({ label: "One date" });
  await field(page, "Date").fill("2015-01-04");
  await button(page, "What if").click();
  await enter(field(page, "Seats on every segment"), "400");
  await field(page, "Before rounding").check();
  await expect(page.getByRole("main")).toContainText("1,405 passengers");
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("1,200.42867,228.85710");
  await expect(rowOf(page, "Scorecard", "Equal shortfall")).toContainText("1,181.54296,980.858441");
  await expect(rowOf(page, "Scorecard", "Equal share")).toContainText("1,179.81597,067.36720");

  const { rows } = await downloaded(page, button(page, "Download"));
  expect(
    Math.abs(rows.reduce((total, row) => total + Number(row["Equal seats (CEA)"]), 0) - 1200.4286),
  ).toBeLessThan(2);

  await page.setViewportSize({ width: 1024, height: 900 });
  await field(page, "Before rounding").uncheck();
  await chooseTrain(page, "K01");
  await expect(card(page, "Seats by station pair")).toContainText("528 station pairs");
  await settled(page);
  await expectAccessible(page, "real-k01-verdict");
  await button(page, "Line").click();
  await expect(card(page, "Load along the line").locator("text").filter({ hasText: /^ZD/ })).toHaveCount(33);
  await expectAccessible(page, "real-k01");
});

test("Bengaluru's two directions go to two trains", async ({ page }) => {
  await drop(page, "bengaluru-2025/purple-line-stops.csv");
  await page.getByText("See how, or change it").click();
  await field(page, "Also add each train’s way back").click();
  await drop(page, "bengaluru-2025/station-names.csv", "bengaluru-2025/purple-line-daily.csv");
  await expect(card(page, "purple-line-daily.csv")).toContainText("23,973 used, with 5,080,927 passengers");
  await expect(card(page, "purple-line-daily.csv")).toContainText(
    "666 rows with 26,137 passengers set aside",
  );

  await finish(page);
});

test("the KTMB shuttle's trains are named by a column of times", async ({ page }) => {
  await drop(page, "ktmb-2025/shuttle_tebrau_2025.csv");
  await field(page, "Add trains that are not known").check();
  await page.getByText("Correct the columns and format").click();
  await field(page, "Train column").selectOption({ label: "time" });
  await expect(card(page, "shuttle_tebrau_2025.csv")).toContainText("8,521 used, with 2,537,340 passengers");
  await finish(page);
});

test("BART's workbook loads once its sheet is chosen, and so does its padded CSV", async ({ app, page }) => {
  await drop(page, "bart/Ridership_March2017.xlsx");
  await button(page, "Weekday OD").click();
  await field(page, "Add trains that are not known").check();
  await expect(page.getByText(/rows read/)).toContainText("417,933.57 passengers");
  await finish(page);
  await page.goto("/import");
  await drop(page, "bart/matrix-2018-01-weekday.csv");
  await enter(field(page, "Train of all rows"), "2018");
  await field(page, "Add trains that are not known").check();
  await finish(page);
  expect((await app.api("GET", "/trains")).total).toBe(4);
});

test("BART's hourly rows load with no header, on a list of their stations", async ({ page }) => {
  const name = "date-hour-soo-dest-2018-sample.csv";
  const cells = readFileSync(real(`bart/${name}`)[0], "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(","));
  await field(page, "Files to import").setInputFiles(
    textFile("stops.csv", ["station", ...new Set(cells.flatMap((row) => row.slice(2, 4)))]),
  );
  await page.getByText("See how, or change it").click();
  await field(page, "Also add each train’s way back").click();
  await drop(page, `bart/${name}`);
  await expect(card(page, name)).toContainText(`${cells.filter((row) => row[2] !== row[3]).length} used`);
  await finish(page);
});

test("SNCF's fares load once a price column and a fare profile are chosen", async ({ page }) => {
  await drop(page, "sncf-fares/tarifs-first-2000-rows.csv");
  await field(page, "Add stations that are not known").check();
  await button(page, "Prix maximum").click();

  await page.getByRole("button", { name: /Tarif Normal/ }).click();
  await expect(card(page, "tarifs-first-2000-rows.csv")).toContainText("2,000 rows read");
  await finish(page);
});

test("four GTFS feeds load together", async ({ page }) => {
  await drop(page, ...["viarail", "caltrain", "ktmb", "bart"].map((name) => `gtfs/${name}.zip`));
  await enter(field(card(page, "ktmb.zip"), "Put before each train’s name"), "KTMB");
  await expect(card(page, "ktmb.zip")).toContainText("304 trips read");

  await finish(page);
});
