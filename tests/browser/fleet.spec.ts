import { button, card, downloaded, expect, expectAccessible, field, link, rowOf, test } from "./fixtures";

test("from the fleet to a published season and one file", async ({ app, page }) => {
  await app.api("POST", "/examples");
  await page.goto("/");
  await expect.poll(async () => (await app.api("GET", "/fleet")).pending).toBe(0);
  // Five trains are always crowded, and two never. The season decides for the others.
  await expect(page.getByRole("button", { name: /^Refuses passengers [5-9]$/ })).toBeVisible();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await field(page, "Search trains").fill("IC 10");
  await field(page, "Tick IC 101 (synthetic)").check();
  await field(page, "Tick IC 105 (synthetic)").check();
  await button(page, "Plan 2 ticked trains").click();
  await field(page, "Rule for the others").selectOption({ label: "Equal seats (CEA)" });
  await expectAccessible(page, "run-form");
  await button(page, "Start planning").click();

  // Two classes each, on 28 days and on their 20 weekdays.
  await button(page, "Publish all").click();
  await expect(page.getByRole("dialog")).toContainText("Publish 96 plans?");
  await button(page, "Publish plans").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Published");
  const { rows } = await downloaded(page, button(page, "Download"));
  expect([rows.length, new Set(rows.map(({ rule }) => rule))]).toEqual([96 * 276, new Set(["cea"])]);

  await link(page, "Today").click();
  await expect(button(page, "No plan, or a gap 9")).toBeVisible();
  await expectAccessible(page, "fleet");
  await button(page, "Plan 11 trains").click();
  await button(page, "Start planning").click();
  await expect(rowOf(page, "Largest changes", "IC 101").first()).toBeVisible();
  await expectAccessible(page, "run");
  await button(page, "Discard").click();
  await button(page.getByRole("dialog"), "Discard").click();
  await expect(rowOf(page, "runs", "2 trains")).toContainText("Published");

  await link(page, "Today").click();
  await page
    .getByRole("row")
    .filter({ hasText: "IC 101" })
    .locator("a[data-day]")
    .first()
    .press("ArrowRight");
  await page.keyboard.press("Enter");
  await link(page, "Compare rules").click();
  await expect(card(page, "Scorecard")).toContainText("forecast");
  await expect(rowOf(page, "Scorecard", "Plan in force")).toBeVisible();
});

test("a schedule is saved, and the API has a reference page", async ({ app, page }) => {
  await app.api("POST", "/examples");
  await page.goto("/");
  await button(page, "Plan 11 trains").click();
  await button(page, "On a schedule").click();
  await button(page, "Sun").click();
  await expectAccessible(page, "schedule");
  await button(page, "Save schedule").click();
  await expect(rowOf(page, "Schedules", "Nightly")).toContainText("Mon–Sat at 02:00");
  await expectAccessible(page, "runs");

  await page.goto("/api-reference");
  await page.getByText("Poll for the plans published").click();
  await expect(card(page, "Publications")).toContainText("hasMore");
  await expectAccessible(page, "api-reference");
});
