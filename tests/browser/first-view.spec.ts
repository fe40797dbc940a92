import {
  button,
  card,
  downloaded,
  enter,
  expect,
  expectAccessible,
  field,
  link,
  loadPaperTrain,
  matrixCells,
  rowOf,
  settled,
  test,
} from "./fixtures";

test("the first view has few controls, with the chart in its upper half, and a phone starts on the verdict", async ({
  app,
  page,
}) => {
  await app.api("POST", "/examples");
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto("/compare?trainId=2");
  await expect(card(page, "Advice")).toContainText("To carry the most");
  await expectAccessible(page, "compare-first-screen");
  expect(
    await page.getByRole("main").locator("a, button, input, select, summary, [tabindex='0']").count(),
  ).toBeLessThanOrEqual(20);
  const chart = await card(page, "Seats by station pair").getByRole("application").boundingBox();
  expect(chart.y + chart.height / 2).toBeLessThan(400);
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(card(page, "Verdict")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page, "compare-phone");

  await link(page, "Plans").click();
  await link(page, "Compare").click();
  await expect(page).toHaveURL(/trainId=2/);
});

test("ceilings show what the rule planned, on Compare and in a saved plan", async ({ app, page }) => {
  await loadPaperTrain(app);
  await page.goto("/compare?aim=load");
  await button(page, "Show Fullest train").click();
  await expect(card(page, "Seats by station pair")).toContainText("≤ is the most that it may sell");
  await expectAccessible(page, "compare-ceilings");
  await button(page, "Matrix").click();
  await expect(matrixCells(page).first()).toHaveText("~450");
  const cells = await matrixCells(page).allTextContents();
  const { rows } = await downloaded(page, button(page, "Download"));
  expect(rows.map((row) => row["Fullest train, sold by ceilings"])).toEqual(
    cells.map((text) => text.replace(/\D/, "")),
  );
  expect(rows.map((row) => row["Equal seats (CEA)"]).join()).toBe("450,200,333,100,333,334");
  await button(page, "Save plan").click();
  await button(page, "Save draft").click();
  await expect(card(page, "Planned seats")).toBeVisible();
  await expect(matrixCells(page)).toHaveText(cells);
  await expectAccessible(page, "plan-ceilings");
});

test("a plan in force that does not fit is marked and not advised, and another train starts clean", async ({
  app,
  page,
}) => {
  await app.api("POST", "/examples");
  const { id } = await app.api("POST", "/plans", { trainId: 1, rule: "max-load" });
  await app.api("POST", `/plans/${id}/publish`, { version: 1, inForce: null });
  await page.goto(`/compare?trainId=1&seats=900&settings={"blocked":[{"seats":10}]}`);
  await enter(field(page, "Seats on every segment"), "500");
  await expect(rowOf(page, "Scorecard", "Plan in force")).toContainText("Does not fit");
  await expectAccessible(page, "compare-misfit");
  await expect(card(page, "Advice")).not.toContainText("keep the plan in force");

  await page.getByRole("combobox", { name: "Train" }).fill("Express");
  await page.getByRole("option", { name: /^IC 201/ }).click();
  await expect(page.getByRole("main")).toContainText("420 seats.");
  await settled(page);
  expect(page.url()).not.toMatch(/seats|settings/);
});

test("where everyone fits, the verdict says so, and shows the rules on fewer seats", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/compare?trainId=1&seats=1750&adjust=false");
  await expect(card(page, "Verdict")).toContainText(
    /the three rules give the same seats. But demand varies by day/,
  );
  await expectAccessible(page, "compare-roomy");
  await button(page, "Try it with 1,400 seats").click();
  await expect(card(page, "Verdict")).toContainText("Jinan–Beijing is 350 seats short");
});
