import {
  button,
  downloaded,
  expect,
  expectAccessible,
  field,
  link,
  loadPaperTrain,
  rowOf,
  settled,
  test,
} from "./fixtures";

async function saveDraft(page, rule) {
  await page.goto(`/compare?trainId=1&focus=${rule}`);
  await button(page, "Save plan").click();
  await button(page, "Save draft").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Draft");
}

test.beforeEach(({ app }) => loadPaperTrain(app));

test("publishing shows the difference first, and an earlier plan can be published again", async ({
  app,
  page,
}) => {
  await saveDraft(page, "cea");
  await button(page, "Publish").click();
  await button(page, "Publish plan").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Published");

  await saveDraft(page, "cel");
  await expectAccessible(page, "plan");
  await button(page, "Publish").click();
  await expect(rowOf(page, "Changed quotas, largest first", /^Nanjing → Beijing/)).toHaveText(
    /gets 550 of 800.*333 kept550 kept333 → 550\+217$/,
  );
  await expectAccessible(page, "publish");
  await button(page, "Publish plan").click();
  await expect(page.getByText(/in place of plan 1/)).toBeVisible();

  await page.goto("/plans/1");
  await button(page, "Roll back to this plan").click();
  await button(page, "Publish plan").click();
  await expect(page.getByText(/in place of plan 2/)).toBeVisible();

  await app.api("PUT", "/trains/1/demand", { date: "2025-03-05", passengers: [1, 2, 3, 4, 5, 6] });
  await page.goto("/plans");
  await expect(rowOf(page, "plans", "Equal seats")).toContainText("PublishedStale: demand changed");
  await expect(rowOf(page, "plans", "Equal shortfall")).toContainText("Superseded");
  await expectAccessible(page, "plans");
  await button(page, "Download").click();
  expect((await downloaded(page, button(page, "Download file"))).rows.map(({ quota }) => quota).join()).toBe(
    "450,200,333,100,333,334",
  );
  await field(page, "Tick plan 1").check();
  await field(page, "Tick plan 2").check();
  await link(page, "Show the difference").click();
  await expect(page.getByText("They differ in rule.")).toBeVisible();
});

test("an edit does not overwrite another person's", async ({ app, page }) => {
  await saveDraft(page, "cea");
  await link(page, "Edit").click();
  await settled(page);
  await app.api("PUT", "/plans/1", { version: 1, trainId: 1, rule: "cp" });
  await button(page, "Save plan").click();
  await button(page, "Update draft").click();
  await expect(page.getByRole("dialog")).toContainText("Someone else has changed this draft");
  await button(page, "Save as a new draft").click();
  await expect(page).toHaveURL("/plans/2");
  expect((await app.api("GET", "/plans/1")).rule).toBe("cp");
});

test("an edited draft takes its new rule's name, and can be updated again after Back", async ({ page }) => {
  await saveDraft(page, "cea");
  await page.goto("/compare?trainId=1&plan=1&version=1");
  for (const rule of ["Equal shortfall", "Equal share"]) {
    await settled(page);
    await button(page, "Save plan").click();
    await field(page.getByRole("dialog"), "Rule").selectOption({ label: rule });
    await button(page, "Update draft").click();
    await expect(page.getByText(`Plan 1: ${rule}`, { exact: true })).toBeVisible();
    await page.goBack();
  }
});

test("the list's download follows its search and forgets a deleted draft, and a long name fits a phone", async ({
  app,
  page,
}) => {
  for (const name of ["Summer", "W".repeat(150), "Spare"])
    await app.api("POST", "/plans", { trainId: 1, rule: "cp", name });
  await page.goto("/plans?status=draft");
  await field(page, "Tick plan 3").check();
  await button(page, "Delete draft 3").click();
  await button(page, "Delete").click();
  await field(page, "Search plans").fill("summer");
  await expect(field(page, "Tick plan 2")).toHaveCount(0);
  await button(page, "Download").click();
  expect((await downloaded(page, button(page, "Download file"))).rows).toHaveLength(6);

  await app.api("POST", "/plans/2/publish", { version: 1, inForce: null });
  await page.setViewportSize({ width: 390, height: 800 });
  for (const [place, path] of [
    "/plans",
    "/plans/2",
    "/plans/2/difference?from=1",
    "/compare?trainId=1",
  ].entries()) {
    await page.goto(path);
    await expect(page.getByRole("main")).toContainText("WWW");
    await expectAccessible(page, `long-name-${place}`);
  }
});

test("a plan prints on one page", async ({ app, page }) => {
  await app.api("POST", "/examples");
  const [train] = (await app.api("GET", "/trains?search=IC 101")).items;
  await app.api("POST", "/plans", { trainId: train.id, rule: "balanced", settings: { poolShare: 0.1 } });
  await page.goto("/plans/1");
  await page.getByText("Bottleneck").waitFor();
  const pdf = await page.pdf({
    format: "A4",
    path: process.env.SCREENSHOTS && `${process.env.SCREENSHOTS}/plan.pdf`,
  });
  expect(pdf.toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
});
