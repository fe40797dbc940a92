import {
  button,
  card,
  downloaded,
  enter,
  expect,
  expectAccessible,
  field,
  importFiles,
  matrixCells,
  rowOf,
  test,
} from "./fixtures";

test.beforeEach(({ app }) =>
  importFiles(app, "examples/stops.csv", "examples/bookings.csv", "examples/fares.csv"),
);

test("a backtest recommends a policy, which one click applies and Compare opens", async ({ page }) => {
  await page.goto("/backtest");
  await expectAccessible(page, "backtest-empty");
  await button(page, "Run backtest").click();
  await expect(page.getByText(/gave [\d.]+% more seat-segments than first come\.$/).first()).toBeVisible();
  await page.reload();
  await button(page, "Rigid").click();
  await expect(rowOf(page, "Every policy", "Equal seats, rigid")).toBeVisible();
  await button(page, "Apply").click();
  await expect(card(page, "Recommended policies")).toContainText("In use");
  await expectAccessible(page, "backtest");

  await page.goto("/compare?trainId=1&panel=policy");
  await button(page, "Open saved policy").click();
  await expect(rowOf(page, "Scorecard", /(Expected load|Fullest train) as quotas/)).toHaveCount(1);
});

test("a release point follows the booking curve, and is saved and exported with the plan", async ({
  page,
}) => {
  await page.goto("/compare?trainId=1&date=2025-03-10");
  await button(page, "Sales policy").click();
  await field(page, "Way of selling").selectOption({ label: "Quotas for some station pairs only" });
  await enter(field(page, "Release (days before)"), "25");
  await expect(
    page.getByText(/By then 0% of the requests have come, going by the booking curve learned/),
  ).toBeVisible();

  await button(page, "Booking curve").click();
  await enter(field(page, "Days before, point 1"), "25");
  await enter(field(page, "Booked, point 1"), "1");
  await expectAccessible(page, "booking-curve");
  await button(page, "Save curve").click();
  await expect(page.getByText(/By then 1% of the requests/)).toBeVisible();
  await expect(rowOf(page, "Scorecard", "First come")).toBeVisible();
  await expectAccessible(page, "compare-policy");

  await button(page, "Save plan").click();
  await button(page, "Save draft").click();
  await expect(card(page, "What was decided")).toContainText("25 days before departure, on 13 Feb 2025");
  await expectAccessible(page, "plan-policy");
  await expect(matrixCells(page).first()).toHaveText(/^~\d+$/);
  await button(page, "More downloads").click();
  await button(page, "Pool (CSV)").click();
  const { rows } = await downloaded(page, button(page, "Download file"));
  expect(rows[0]).toMatchObject({ release_days: "25", release_date: "2025-02-13" });
});
