import { readFileSync } from "node:fs";
import { basename } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect, test as base } from "@playwright/test";
import Papa from "papaparse";
import { withClient } from "@/lib/runtime/open-database";
import { openEmbedded } from "@/lib/runtime/postgres/embedded";
import { newDataFolder, removeFolder, startApplication } from "../support/application";
import { emptyTables } from "../support/empty-tables";

/** Each test has a running RailQuota with an empty database, and fails on any error in the browser's console. */
export const test = base.extend({
  settings: [{}, { option: true, scope: "worker" }],
  running: [
    async ({ settings }, use) => {
      const folder = newDataFolder();
      const app = await startApplication(folder, settings);
      const database = await openEmbedded(folder);
      await use({ ...app, databaseUrl: database.url });
      await database.close();
      await app.stop();
      removeFolder(folder);
    },
    { scope: "worker", timeout: 120_000 },
  ],
  async app({ running }, use) {
    await withClient(running.databaseUrl, emptyTables);
    await use(running);
  },
  baseURL: ({ app }, use) => use(app.address),
  async page({ page }, use) {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    // Chromium logs each refusal of the API, which a screen then explains.
    page.on(
      "console",
      (message) =>
        message.type() === "error" && !/status of 4\d\d/.test(message.text()) && errors.push(message.text()),
    );
    await use(page);
    expect(errors).toEqual([]);
  },
});

export { expect };

/** Imports through the API. A file is a path, or as `textFile` gives it. */
export async function importFiles(app, ...files) {
  const uploads = [];
  for (const file of files) {
    const response = await fetch(`${app.address}/api/v1/uploads?name=${file.name ?? basename(file)}`, {
      method: "POST",
      body: file.buffer ?? readFileSync(file),
    });
    uploads.push({ upload: (await response.json()).id });
  }
  const { jobId } = await app.api("POST", "/imports", { files: uploads });
  await expect
    .poll(() => app.api("GET", `/jobs/${jobId}`), { intervals: [100] })
    .toMatchObject({ status: "done", result: { isSound: true } });
}

/** The paper's train as G1, the first train, with three days whose mean is the paper's demand. */
export function loadPaperTrain(app, { fares = true } = {}) {
  return importFiles(
    app,
    "examples/stops.csv",
    "examples/demand.csv",
    ...(fares ? ["examples/fares.csv"] : []),
  );
}

export function textFile(name, lines) {
  return { name, mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) };
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const card = (page, name) => page.getByRole("region", { name, exact: true });
export const rowOf = (page, table, text) =>
  page.getByRole("table", { name: table, exact: true }).getByRole("row").filter({ hasText: text });
export const figureOf = (page, label) => page.locator("dt", { hasText: label }).locator("+ dd");
export const matrixCells = (page) => page.locator("td[data-ticket] > span");

export async function enter(input, text) {
  await input.fill(text);
  await input.press("Enter");
}

export async function settled(page) {
  await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
}

export async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  const text = readFileSync(await download.path(), "utf8");
  return {
    name: download.suggestedFilename(),
    text,
    rows: Papa.parse(text, { header: true, skipEmptyLines: true }).data,
  };
}

/** Checks a screen with axe. With SCREENSHOTS set to a folder, it also saves a picture there. */
export async function expectAccessible(page, name) {
  await settled(page);
  // After a link is followed, Next.js sets the title a moment later than the page.
  await expect(page).toHaveTitle(/\S/);
  if (process.env.SCREENSHOTS)
    await page.screenshot({
      path: `${process.env.SCREENSHOTS}/${name}.png`,
      fullPage: !(await page.getByRole("dialog").count()),
    });
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ["violations"] })
    // A large grid's rows are alike, and checking thousands of cells takes minutes.
    .exclude("tbody tr:nth-child(n + 7)")
    // There are no frames, so axe needs no second page.
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
  ).toEqual([]);
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    `${name} scrolls sideways`,
  ).toBeLessThanOrEqual(0);
}
