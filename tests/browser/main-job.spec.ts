import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  field,
  link,
  matrixCells,
  rowOf,
  settled,
  test,
} from "./fixtures";

test("from an empty database through upload and comparison to a quota file", async ({ page }) => {
  await page.goto("/");
  await expect(page.getByText("Start with a train")).toBeVisible();
  await expectAccessible(page, "first-run");
  await link(page, "Import your files").click();
  await field(page, "Files to import").setInputFiles([
    "examples/demand.csv",
    "examples/stops.csv",
    "examples/fares.csv",
  ]);
  await expect(page.getByText("Checked and ready")).toBeVisible();
  await expect(card(page, "demand.csv")).toContainText("18 rows read, 18 used, with 7,500 passengers");
  await expectAccessible(page, "import");
  await button(page, "Import 3 files").click();
  await link(page, "See the trains").click();
  await page
    .getByRole("table", { name: "Trains by dates" })
    .getByRole("link", { name: "G1", exact: true })
    .click();

  await expect(rowOf(page, "Scorecard", "First come")).toBeVisible();
  await button(page, "On paper").click();
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("1,750");
  await expect(rowOf(page, "Scorecard", "Equal shortfall")).toContainText("1,700");
  await expect(matrixCells(page)).toHaveText(["450", "200", "333", "100", "333", "334"]);
  await expect(card(page, "Why this quota?")).toContainText(
    "Nanjing → Beijing gets 333 of 800: Jinan–Beijing filled first, shared with",
  );
  await expectAccessible(page, "compare-paper");

  await button(page, "Download").click();
  await field(page, "What").selectOption({ label: "Equal shortfall" });
  await expectAccessible(page, "download");
  const one = await downloaded(page, button(page, "Download file"));
  expect(one.name).toBe("quotas G1 cel.csv");
  expect(one.text.trim().split("\n")).toEqual([
    "train,date,class,origin,destination,demand,quota,rule,ceiling,planned,sold,release_date",
    "G1,,,Shanghai,Nanjing,450,450,cel,,450,0,",
    "G1,,,Shanghai,Jinan,200,175,cel,,175,0,",
    "G1,,,Shanghai,Beijing,450,200,cel,,200,0,",
    "G1,,,Nanjing,Jinan,100,75,cel,,75,0,",
    "G1,,,Nanjing,Beijing,800,550,cel,,550,0,",
    "G1,,,Jinan,Beijing,500,250,cel,,250,0,",
  ]);

  await button(page, "Download").click();
  await field(page, "What").selectOption({ label: "All rules side by side" });
  const all = await downloaded(page, button(page, "Download file"));
  expect(all.rows.map((row) => row.quota_cp).join()).toBe("450,191,257,95,457,286");

  await button(page, "Download").click();
  await button(page, "Pool (CSV)").click();
  expect((await downloaded(page, button(page, "Download file"))).rows.map(({ pool }) => pool).join()).toBe(
    "17,34,0",
  );
});

test("the examples load and go with one click each", async ({ page }) => {
  await page.goto("/");
  await button(page, "Load examples").click();
  await link(page, "IC 101 (synthetic)").click();
  await button(page, "First").click();
  await expect(card(page, "Scorecard")).toContainText("on 276 tickets, from the mean of 365 days");
  await expect(card(page, "Scorecard")).toContainText("72 seats");
  await settled(page);
  await page.goto("/trains");
  await button(page, "Remove examples").click();
  await expect(page.getByRole("dialog")).toContainText("5 trains that it added will be deleted.");
  await button(page, "Remove").click();
  await expect(page.getByText("Start with a train")).toBeVisible();
});
