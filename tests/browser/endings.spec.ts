import { button, card, expect, expectAccessible, link, loadPaperTrain, rowOf, test } from "./fixtures";

const DATE = "2099-01-05";
const dialog = (page) => page.getByRole("dialog");

async function publishNew(app, plan) {
  const { id, version } = await app.api("POST", "/plans", { trainId: 1, date: DATE, rule: "cp", ...plan });
  await app.api("POST", `/plans/${id}/publish`, {
    version,
    inForce: (await app.api("GET", `/plans/${id}`)).inForce,
  });
  return id;
}

test("a pin outlasts a run, the run rolls back, and the pin is lifted", async ({ app, page }) => {
  await loadPaperTrain(app);
  await publishNew(app, {
    settings: { ticketLimits: [{ origin: "Nanjing", destination: "Jinan", pin: 90 }] },
  });
  const run = await app.api("POST", "/runs", { from: DATE, to: "2099-01-06", rule: "cea" });
  await page.goto(`/runs/${run.id}`);
  await button(page, "Publish all").click();
  await button(page, "Publish plans").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Published");
  expect(await app.api("GET", "/exports/plans?columns=date,origin,destination,quota,ceiling")).toContain(
    `${DATE},Nanjing,Jinan,90,90`,
  );

  await button(page, "Roll back").click();
  await expect(dialog(page)).toContainText("1 departure will get back the plan that was in force before");
  await expectAccessible(page, "roll-back");
  await button(dialog(page), "Roll back").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Rolled back");

  await page.goto(`/compare?trainId=1&date=${DATE}`);
  await button(page, "See limits").click();
  await expect(page.getByRole("list", { name: "Limits kept for this date" })).toContainText("pinned at 90");
  await expectAccessible(page, "kept-limits");
  await button(page, "Lift: Nanjing → Jinan: pinned at 90").click();
  await expect(page.getByText("Every rule obeys the limits kept")).toHaveCount(0);
  expect((await app.api("GET", "/date-limits")).items).toEqual([]);
});

test("a first-come plan has one score, shows what changes, and can be withdrawn", async ({ app, page }) => {
  await loadPaperTrain(app);
  await publishNew(app, { demand: "mean", rule: "cea" });
  const id = await publishNew(app, { demand: "mean", settings: { poolOnly: {} } });
  const { passengers } = await app.api("GET", `/plans/${id}`);
  await page.goto(`/compare?trainId=1&date=${DATE}&demand=mean&focus=in-force&figures=paper`);
  await expect(rowOf(page, "Scorecard", "Plan in force")).toContainText(passengers.toLocaleString("en-GB"));
  await expectAccessible(page, "compare-first-come");

  await page.goto(`/plans/${id}`);
  await expect(card(page, "Who is refused most")).toContainText("planned, sells freely");
  await button(page, "Withdraw").click();
  await expect(dialog(page)).toContainText("first come, first served");
  await button(dialog(page), "Withdraw").click();
  await expect(page.getByText("when it was withdrawn")).toBeVisible();
  await expectAccessible(page, "plan-withdrawn");
  await button(page, "More downloads").click();
  await expectAccessible(page, "download");

  await page.goto(`/plans/${id}/difference?from=1`);
  await expect(rowOf(page, "Changed quotas, largest first", "Shanghai → Nanjing")).toContainText(
    "450 kept450 planned, sells freely450 → 4500",
  );
  await expectAccessible(page, "difference-pooled");
  await link(page, "plan 1").click();
  await expect(button(page, "Roll back to this plan")).toBeVisible();
});

test("a what-if plan says why it cannot be published", async ({ app, page }) => {
  await loadPaperTrain(app);
  const { id } = await app.api("POST", "/plans", { trainId: 1, rule: "cp", seats: 2000 });
  await page.goto(`/plans/${id}`);
  await expect(page.getByText("cannot be published")).toContainText("2,000 seats on sale");
  await expectAccessible(page, "plan-unsafe");
  await button(page, "Publish").click();
  await expect(button(page, "Publish plan")).toBeDisabled();
});
