import {
  button,
  card,
  downloaded,
  enter,
  expect,
  expectAccessible,
  field,
  loadPaperTrain,
  matrixCells,
  rowOf,
  settled,
  test,
  textFile,
} from "./fixtures";

test.beforeEach(async ({ app, page }, { title }) => {
  await loadPaperTrain(app, { fares: !title.includes("without fares") });
  await page.goto("/compare?trainId=1&tab=matrix&adjust=true");
  await expect(card(page, "Scorecard")).toBeVisible();
});

test("typing over a quota pins it and shares out the rest; an impossible pin is explained", async ({
  page,
}) => {
  await enter(field(page, "Nanjing → Beijing"), "600");
  await expect(matrixCells(page)).toHaveText(["450", "150", "150", "100", "600", "250"]);
  await expect(card(page, "Origin–destination matrix")).toContainText(
    "gave up seats for the pins: Shanghai → Beijing (−183), Jinan → Beijing (−84) and Shanghai → Jinan (−50)",
  );
  await page.reload();
  await expect(card(page, "Origin–destination matrix")).toContainText("Shanghai");
  await expect(matrixCells(page).nth(4)).toHaveText("600");

  await page.locator("td[data-ticket='5']").click();
  await enter(field(page, "Jinan → Beijing"), "450");
  await expect(page.getByRole("alert").first()).toContainText(/Jinan–Beijing is 50 seats short/);
  await expectAccessible(page, "limits-conflict");
  await button(page, "Undo").click();
  await page.locator("td[data-ticket='4']").click();
  await button(page, "Unpin").click();
  await expect(matrixCells(page)).toHaveText(["450", "200", "333", "100", "333", "334"]);
});

test("a change made before the last one is drawn keeps both", async ({ page }) => {
  await page.evaluate(async () => {
    for (const name of ["Equal shortfall", "Equal share"]) {
      [...document.querySelectorAll("button")].find(({ textContent }) => textContent.trim() === name).click();
      await Promise.resolve();
    }
  });
  await expect(page).toHaveURL(/rules=cea(&|$)/);
  await expect(rowOf(page, "Scorecard", /Equal sh/)).toHaveCount(0);
});

test("a click on the frontier plans with that point", async ({ page }) => {
  await button(page, "Fairness").click();
  await page.locator("[data-point='Most revenue']").waitFor();
  // The richest step is drawn last, so no other covers it.
  const point = page.locator("[data-point^='Balanced, keeping']").last();
  const name = await point.getAttribute("data-point");
  await point.hover();
  await expect(card(page, "The price of fairness")).toContainText(name);
  const promised = /Revenue([\d,.]+)/.exec(
    await card(page, "The price of fairness").getByRole("status").textContent(),
  )[1];
  await point.click();
  await expect(rowOf(page, "Scorecard", "Balanced")).toContainText(promised);
  await expect(field(page, "Each station pair keeps").locator("option:checked")).toHaveText(
    name.split(" ").at(-1),
  );
});

test("the view is in the address: one date, the difference between rules, and the timeline", async ({
  page,
}) => {
  await button(page, "Difference").click();
  await expect(matrixCells(page)).toHaveText(["0", "+25", "+133", "+25", "−217", "+84"]);
  await button(page, "Line").click();
  await field(page, "Time").fill("0.25");
  await field(page, "Time").blur();
  await page.reload();
  await expect(card(page, "How the seats fill")).toContainText("1,100 passengers seated");
  await button(page, "Matrix").click();
  await expect(matrixCells(page).nth(4)).toHaveText("−217");

  await field(page, "Demand").selectOption({ label: "One date" });
  await field(page, "Date").fill("2025-03-05");
  await button(page, "Demand").click();
  await expect(matrixCells(page).first()).toHaveText("410");
  await field(page, "Date").fill("2024-01-01");
  await expect(page.getByText("Train G1 has no demand on 2024-01-01.")).toBeVisible();
});

test("limits are added and lifted", async ({ page }) => {
  await button(page, "Limits").click();
  await button(page, "Cap a group").click();
  await field(page, "Boarding at").selectOption({ label: "Shanghai" });
  await field(page, "Most seats for all of them together").fill("300");
  await expectAccessible(page, "cap");
  await button(page, "Add limit").click();
  await expect(matrixCells(page)).toHaveText(["100", "100", "100", "100", "450", "450"]);
  await button(page, "Lift: At most 300 seats for station pairs from Shanghai").click();

  await button(page, "Tickets already sold").click();
  await field(page, "File of tickets sold").setInputFiles(
    textFile("sold.csv", ["from,to,sold", "NKG,BJS,600"]),
  );
  await button(page, "Done").click();
  await expect(matrixCells(page).nth(4)).toHaveText("600");
  await button(page, "Limit a station pair").click();
  await field(page, "Seats").fill("");
  await button(page, "Closed").click();
  await button(page, "Add limit").click();
  await button(page, "Block seats").click();
  await field(page, "Seats not for sale").fill("100");
  await button(page, "Add limit").click();
  await expect(matrixCells(page)).toHaveText(["0", "100", "100", "100", "600", "200"]);
  await expectAccessible(page, "limits");
});

test("what if, one more coach, and the operator's current quotas", async ({ page }) => {
  await button(page, "What if").click();
  await enter(field(page, "Seats on every segment"), "2000");
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("2,500+750");
  await button(page, "Back to stored figures").click();
  await enter(field(page, "Seats in one more coach"), "30");
  await expect(page.getByText(/the coach would change passengers by \+30/)).toBeVisible();

  await button(page, "Current quotas").click();
  await page
    .getByLabel("The quotas that you use today")
    .setInputFiles(
      textFile("today.csv", [
        "origin,destination,quota",
        "Shanghai,Nanjing,500",
        "Nanjing,Beijing,700",
        "Jinan,Beijing,400",
      ]),
    );
  await expect(card(page, "Scorecard")).toContainText("Oversold: 100 seats on Jinan–Beijing.");
  await expect(card(page, "Scorecard")).toContainText("50 seats on Shanghai → Nanjing");
  await expectAccessible(page, "current-quotas");
});

test("the planner's own rule has a live result, and is saved by name", async ({ app, page }) => {
  await button(page, "Rule settings").click();
  await button(page, "New rule").click();
  await enter(field(page, "Speed of All others in phase 1"), "0");
  // Nanjing → Jinan fills 2/33 of the way through the second phase, and the short last ticket takes what is left.
  await expect(matrixCells(page).last()).toHaveText("141");
  await button(page, "Save rule").click();
  await field(page, "Name").fill("Through first");
  await button(page, "Save").click();
  await expect(rowOf(page, "Scorecard", "Through first")).toBeVisible();
  await expectAccessible(page, "rule-settings");
  expect((await app.api("GET", "/saved-rules")).items[0].rule.otherSpeeds).toEqual([0, 2]);
});

test("without fares no revenue is invented, and a fare per km is offered", async ({ page }) => {
  await button(page, "On paper").click();
  await button(page, "More rules").click();
  await field(page, "Most revenue").click();
  await expectAccessible(page, "more-rules");
  await button(page, "Done").click();
  await expect(card(page, "Scorecard")).not.toContainText("Revenue");
  await button(page, "Open rule settings").click();
  await enter(field(page, "Fare per km"), "0.1");
  await expect(rowOf(page, "Scorecard", "Most revenue")).toContainText("130,000.00");
});

test("an export format is saved as a preset", async ({ page }) => {
  await button(page, "More downloads").click();
  await field(page, "Separator").selectOption({ label: "Semicolon" });
  await field(page, "origin_code").check();
  await field(page, "Byte-order mark, for Excel").check();
  await field(page, "Name for this format").fill("Reservations");
  await button(page, "Save preset").click();
  await button(page, "Delete the preset Reservations").waitFor();
  await page.reload();
  await settled(page);
  await button(page, "More downloads").click();
  await field(page, "Preset").selectOption({ label: "Reservations" });
  expect((await downloaded(page, button(page, "Download file"))).text).toMatch(
    /^\ufefftrain;date;class;origin;origin_code;destination;demand;quota;rule;ceiling;planned;sold;release_date;selling\nG1;;;Shanghai;SHA;Nanjing;450;450;cea;;450;0;;quotas\n/,
  );
});
