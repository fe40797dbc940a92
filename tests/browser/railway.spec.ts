import {
  button,
  card,
  enter,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  loadPaperTrain,
  rowOf,
  settled,
  test,
  textFile,
} from "./fixtures";

const DAY = "2025-03-05";
const search = (page) => page.getByRole("combobox", { name: "Find" });
const headline = (page) => page.getByRole("status").filter({ hasText: /left behind|carried/ });

const loadTwoTrains = (app) =>
  importFiles(
    app,
    textFile("stops.csv", [
      "train,station,seats",
      "G1,Aston,100",
      "G1,Bourne,100",
      "G1,Carlton,",
      "G2,Aston,100",
      "G2,Carlton,",
    ]),
    textFile("demand.csv", [
      "train,date,origin,destination,passengers",
      `G1,${DAY},Aston,Carlton,150`,
      `G2,${DAY},Aston,Carlton,70`,
    ]),
  );

test("an operator with one train sees no Network and no search", async ({ app, page }) => {
  await loadPaperTrain(app);
  await page.goto("/trains");
  await expect(link(page, "G1")).toBeVisible();
  await settled(page);
  await expect(link(page, "Network").or(search(page))).toHaveCount(0);
});

test("times that are typed turn the table into a diagram, and decide who could move", async ({
  app,
  page,
}) => {
  await loadTwoTrains(app);
  await page.goto(`/network?from=${DAY}`);
  await expect(headline(page)).toContainText("20 of 220 passengers were left behind, most at Aston (20)");
  await expect(rowOf(page, "Trains by segment", "G2")).toContainText("70%");
  await expectAccessible(page, "network-no-times");

  for (const [id, leaves, arrives] of [
    [1, "08:00", "10:00"],
    [2, "10:30", "12:00"],
  ]) {
    await page.goto(`/trains/${id}`);
    await button(page, "Add times").click();
    await field(page, "Leaves, Aston").fill(leaves);
    await field(page, "Arrives, Carlton").fill("07:00");
    await button(page, "Save train").click();
    await expect(card(page, "Times")).toContainText(
      `This is before ${leaves}. For the next day, write 31:00`,
    );
    await expectAccessible(page, "train-times");
    await field(page, "Arrives, Carlton").fill(arrives);
    await button(page, "Save train").click();
    await expect(page).toHaveURL(/\/trains$/);
  }
  await page.goto(`/network?from=${DAY}`);
  await expect(headline(page)).toContainText("50 of 220 passengers were left behind");
  await field(page, "Other trains within").selectOption({ label: "3 hours" });
  await expect(headline(page)).toContainText("20 of 220");
  await button(page, "Aston → Carlton").click();
  await expect(rowOf(page, "Trains", "G2").getByRole("cell")).toHaveText([
    "G2",
    "10:30",
    "12:00",
    "70",
    "0",
    "0",
    "30",
    "30",
  ]);
  await expectAccessible(page, "network-row");
  await page.keyboard.press("Escape");
  await page.getByRole("link", { name: /^G2, 10:30, up to 70% full/ }).press("Enter");
  await expect(page).toHaveURL(new RegExp(`/compare.*date=${DAY}`));
});

test("the examples show a week, a station's page on one sheet, and what control earned", async ({
  app,
  page,
}) => {
  await app.api("POST", "/examples", {});
  await page.goto("/");
  await link(page, "Network").click();
  await expect(headline(page)).toContainText("are likely to be left behind", { timeout: 60_000 });
  await expect(page.getByRole("progressbar")).toHaveCount(0, { timeout: 60_000 });
  await expectAccessible(page, "network");
  const first = await field(page, "First day").inputValue();
  await enter(
    field(page, "Last day"),
    new Date(Date.parse(first) + 6 * 86_400_000).toISOString().slice(0, 10),
  );
  await expect(page.getByRole("group", { name: "Refused by day" }).getByRole("button")).toHaveCount(7);
  await expectAccessible(page, "network-week");

  await page.keyboard.press("Tab");
  await search(page).fill("dunm");
  await page.getByRole("option", { name: "Dunmere Station" }).click();
  await expect(card(page, "Where seats run out")).toBeVisible();
  await expectAccessible(page, "station");
  expect((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type\s*\/Page\b/g)).toHaveLength(1);

  await search(page).fill("IC 211 tomorrow");
  await page.getByRole("option", { name: /^IC 211.* Departure$/ }).click();
  await expect(page).toHaveURL(/\/departure\?/);

  await page.goto("/results?by=station");
  await expect(page.getByText(/Gains and refusals are estimates/)).toBeVisible({ timeout: 60_000 });
  await expect(page.getByText("28 of 28 departures have fares")).toBeVisible();
  await expectAccessible(page, "results-gain");
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto("/network");
  await expectAccessible(page, "network-phone");
});
