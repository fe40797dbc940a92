import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  field,
  link,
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
  await expect(card(page, "Verdict")).toContainText(
    "Equal shortfall (CEL) helps large markets. Nanjing → Beijing gets 93 seats more",
  );
  const short = await downloaded(page, button(page, "Download"));
  expect([short.name, ...short.text.split("\n").slice(0, 3)]).toEqual([
    "quotas G1.csv",
    "origin,destination,demand,Equal seats (CEA),Equal shortfall (CEL),Equal share (CP)",
    "Shanghai,Nanjing,450,450,450,450",
    "Shanghai,Jinan,200,200,175,191",
  ]);

  await expect(rowOf(page, "Scorecard", "First come")).toBeVisible();
  await button(page, "On paper").click();
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("1,750");
  await expect(rowOf(page, "Scorecard", "Equal shortfall")).toContainText("1,700");
  await button(page, "Show the arithmetic").click();
  await expect(card(page, "Why these seats?")).toContainText(
    "Nanjing → Beijing gets 333 of 800: Jinan–Beijing filled first, shared with",
  );
  await expectAccessible(page, "compare-paper");

  await button(page, "More downloads").click();
  await field(page, "What").selectOption({ label: "Equal shortfall" });
  await expectAccessible(page, "download");
  const one = await downloaded(page, button(page, "Download file"));
  expect(one.name).toBe("quotas G1 cel.csv");
  expect(one.text.trim().split("\n")).toEqual([
    "train,date,class,origin,destination,demand,quota,rule,ceiling,planned,sold,release_date,selling",
    "G1,,,Shanghai,Nanjing,450,450,cel,,450,0,,quotas",
    "G1,,,Shanghai,Jinan,200,175,cel,,175,0,,quotas",
    "G1,,,Shanghai,Beijing,450,200,cel,,200,0,,quotas",
    "G1,,,Nanjing,Jinan,100,75,cel,,75,0,,quotas",
    "G1,,,Nanjing,Beijing,800,550,cel,,550,0,,quotas",
    "G1,,,Jinan,Beijing,500,250,cel,,250,0,,quotas",
  ]);

  await button(page, "More downloads").click();
  await field(page, "What").selectOption({ label: "All rules side by side" });
  const all = await downloaded(page, button(page, "Download file"));
  expect(all.rows.map((row) => row.quota_cp).join()).toBe("450,191,257,95,457,286");

  await button(page, "More downloads").click();
  await button(page, "Pool (CSV)").click();
  expect((await downloaded(page, button(page, "Download file"))).rows.map(({ pool }) => pool).join()).toBe(
    "17,34,0",
  );
});

test("the examples load and go with one click each", async ({ page }) => {
  await page.goto("/");
  await button(page, "Load examples").click();
  await expect(card(page, "Verdict")).toContainText("the three rules differ on 5 station pairs");
  await page.goto("/compare?trainId=2");
  await page.getByRole("button", { name: /^First: \d+ refused$/ }).click();
  await expect(card(page, "Scorecard")).toContainText("the mean of 365 days");
  await expect(page.getByRole("main")).toContainText("72 seats");
  await settled(page);
  await page.goto("/trains");
  await button(page, "Remove examples").click();
  await expect(page.getByRole("dialog")).toContainText("11 trains that it added will be deleted.");
  await button(page, "Remove").click();
  await expect(page.getByText("Start with a train")).toBeVisible();
});
