import { addDays } from "../../lib/service-date";
import { today } from "../support/today";
import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  field,
  figureOf,
  link,
  loadPaperTrain,
  rowOf,
  test,
} from "./fixtures";

const EXPRESS = 5;
const cellOf = (row, column) => row.getByRole("cell").nth(column);

test("one departure has the same likely passengers on its run, its plan, Compare and Today", async ({
  app,
  page,
}) => {
  await app.api("POST", "/examples");
  const date = addDays(today(), 9);
  await page.goto(
    `/runs/${(await app.api("POST", "/runs", { trainIds: [EXPRESS], from: date, to: date, aim: "fair" })).id}`,
  );
  const row = rowOf(page, "Trains of this run", "Standard");
  const likely = await cellOf(row, 6).textContent();
  expect(likely).toMatch(/^[\d,]+$/);
  await expectAccessible(page, "run-trains");
  await button(page, "Publish all").click();
  await button(page, "Publish plans").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Published");

  await cellOf(row, 5).getByRole("link").click();
  await expect(figureOf(page, "Likely passengers")).toContainText(`${likely}first come`);
  await expectAccessible(page, "plan-likely");
  await link(page, "Departure").click();
  await expect(figureOf(page, "Likely passengers")).toContainText(`${likely}under the plan`);
  await expectAccessible(page, "departure");
  await link(page, "Compare rules").click();
  await expect(cellOf(rowOf(page, "Scorecard", "Plan in force"), 1)).toContainText(`${likely} `);

  await app.api("POST", "/plans", { trainId: EXPRESS, date, rule: "cp" });
  await link(page, "Today").click();

  await expect(cellOf(rowOf(page, "Departures that need attention", "Plan waits"), 2)).toContainText(likely);
});

test("from Today through a preview to a published plan, and the results of past ones", async ({
  app,
  page,
}) => {
  await app.api("POST", "/examples");
  await app.api("PUT", "/settings/currency", { currency: "EUR" });
  await page.goto("/");
  await expect(button(page, "Refuses passengers 5")).toBeVisible();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await expect(card(page, "Needs attention")).toContainText("€");
  await expectAccessible(page, "today");
  await link(card(page, "Needs attention"), "Plan it").first().click();
  await button(page, "Plan it").click();
  await button(page, "Preview").click();
  await expect(page.getByRole("dialog")).toContainText("first come");
  await expectAccessible(page, "plan-again");
  await button(page, "Publish plan").click();
  await expect(rowOf(page, "History of the controls", "Published")).toContainText("Most passengers");

  await link(page, "Results").click();
  await expect(rowOf(page, "Results", "Standard")).toContainText("14");
  await expectAccessible(page, "results");
  await button(page, "Station").click();
  await button(page, "Sold").click();
  const { rows } = await downloaded(page, button(page, "Download"));
  const busiest = rows.sort((a, b) => b.passengers - a.passengers)[0].name;
  await expect(page.getByRole("table", { name: "Results" }).getByRole("row").nth(1)).toContainText(busiest);
});

test("Compare opens on the saved policy, and warns before a harmful plan is saved", async ({ app, page }) => {
  await app.api("POST", "/examples");
  await app.api("PUT", "/trains/2/policy", { rule: "cel", settings: { rigid: true } });
  await page.goto("/compare?trainId=2");
  await expect(rowOf(page, "Scorecard", "Equal shortfall")).toContainText("as rigid quotas");
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("released 1 day before");
  await button(page, "Save plan").click();
  await expect(page.getByRole("dialog")).toContainText(/likely to do worse than first come.*refuse about/);
  await expectAccessible(page, "harmful-plan");
});

test("the manual is one click away, and the calendar takes a country's holidays", async ({ page }) => {
  await page.goto("/calendar");
  await button(page, "Add holidays").click();
  await field(page, "Country").selectOption({ label: "France" });
  await button(page, "Add its holidays").click();
  await expect(page.getByRole("dialog")).toContainText(/Added \d+ events/);
  await expectAccessible(page, "holidays");
  await button(page, "Done").click();
  await expect(rowOf(page, "events", "Easter Monday").first()).toContainText("no history covers it");

  await link(page, "Manual").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("A first plan");
  for (const entry of await page.getByRole("navigation", { name: "Manual" }).getByRole("link").all()) {
    await entry.click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(await entry.textContent());
  }
  await expectAccessible(page, "manual");
});

test("Today lists crowded departures once their loads are ready, even if their job is never seen to end", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.route("**/api/v1/jobs/*", (route) =>
    route.fulfill({ json: { id: 1, status: "running", progress: 0 } }),
  );
  await page.route("**/api/v1/jobs/*/cancel", (route) => route.fulfill({ json: {} }));
  await page.goto("/");
  await expect(link(card(page, "Needs attention"), "Plan it").first()).toBeVisible();
});
