import { button, expect, expectAccessible, field, loadPaperTrain, rowOf, test } from "./fixtures";

test("a schedule is run now, paused and given other trains", async ({ app, page }) => {
  await app.api("POST", "/examples");
  const when = { weekdays: [1], time: "02:00", daysAhead: 1, days: 1 };
  await app.api("POST", "/schedules", {
    ...when,
    name: "Weekly",
    rule: "cp",
    search: "IC 101",
    publish: true,
  });
  await page.goto("/runs");
  const row = rowOf(page, "Schedules", "Weekly");
  await expect(row).toContainText("1 date from tomorrow");
  await button(row, "Run now").click();
  await expect(row).toContainText("Published 2 plans.");
  await button(row, "Pause Weekly").click();
  await expect(row).toContainText("Paused");

  await button(row, "Edit Weekly").click();
  await field(page, "Trains").selectOption({ label: "Chosen ones" });
  await page.getByRole("combobox", { name: "Add a train" }).fill("IC 105");
  await page.getByRole("option", { name: /^IC 105/ }).click();
  await expectAccessible(page, "schedule-trains");
  await button(page, "Save schedule").click();
  await expect(row).toContainText("1 chosen train");
  await expect(row).toContainText("Paused");
  await page.setViewportSize({ width: 390, height: 900 });
  await expectAccessible(page, "schedules-phone");
});

test("a rejected booking is on Today and under Data until it is discarded", async ({ app, page }) => {
  await loadPaperTrain(app);
  const sale = { reference: "a", date: "2040-01-01", origin: "A", destination: "B", passengers: 2 };
  await app.api("POST", "/bookings/events", {
    keepGood: true,
    events: [{ ...sale, train: "Ghost", bookedOn: "2025-01-01" }],
  });
  await page.goto("/");
  await expect(page.getByRole("main")).toContainText("1 row of bookings could not be read");
  await page.goto("/bookings");
  await expect(page.getByRole("main")).toContainText("There is no train");
  await expectAccessible(page, "rejected-bookings");
  await page.getByRole("button", { name: /^Discard/ }).click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Discard/ })
    .click();
  await expect(page.getByText("Every booking has been read")).toBeVisible();
});

test("an idle connection outlasts a load balancer's", async ({ app }) => {
  expect((await fetch(`${app.address}/api/health`)).headers.get("keep-alive")).toBe("timeout=620");
});
