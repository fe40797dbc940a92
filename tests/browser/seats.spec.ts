import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  loadPaperTrain,
  rowOf,
  test,
  textFile,
} from "./fixtures";

test("coaches typed into a train give its plan a seat chart, whose bars lead to the reason for a quota", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/trains/1");
  await button(page, "List the coaches of class 1").click();
  await button(page, "Add a coach").click();
  await button(page, "Add a coach").click();
  await field(page, "Last stop of coach 2 in class 1").selectOption({ label: "Nanjing" });
  await field(page, "First stop of coach 3 in class 1").selectOption({ label: "Nanjing" });
  await field(page, "Seats of coach 1 in class 1").fill("20");
  await field(page, "Name of coach 3 in class 1").fill("2");
  await button(page, "Save train").click();
  await expect(page.getByText('The class has another coach "2"')).toBeVisible();
  await expectAccessible(page, "coaches");
  await field(page, "Name of coach 3 in class 1").fill("3");
  await button(page, "Save train").click();
  await expect(page).toHaveURL("/trains");

  await app.api("POST", "/plans", { trainId: 1, rule: "cea" });
  await page.goto("/plans/1");
  await expect(page.getByText(/^30 planned seats have no number/)).toBeVisible();
  await link(page, "Seat chart").click();
  await expect(rowOf(page, "Station pairs without a through seat", "Shanghai → ").first()).toContainText(
    "change of coach",
  );
  const bar = page.locator('rect[data-ride="0"]').first();
  await bar.hover();
  await expect(page.getByRole("status")).toContainText("Shanghai → NanjingCoach2Seats1–50");
  await bar.click();
  await expect(card(page, "A station pair’s seats")).toContainText("has 50 planned seats, in 1 block");
  await expectAccessible(page, "seat-chart");
  expect(
    (await downloaded(page, button(page, "CSV"))).rows.filter(({ coach }) => coach === "2"),
  ).toHaveLength(50);
  await link(page, "Why these seats?").click();
  await expect(page.getByText(/^Shanghai → Nanjing gets 50 of 450/)).toBeInViewport();
});

test("a chart of 1,200 seats and 33 stops has a bar for each block, and prints whole coaches", async ({
  app,
  page,
}) => {
  const stops = Array.from({ length: 33 }, (_, stop) => `Synthetic town ${stop + 1}`);
  const pairs = stops.flatMap((origin, from) =>
    stops.slice(from + 1).map((destination, gap) => {
      const isMain = from % 8 === 0 && gap % 8 === 7;
      return `${origin},${destination},${isMain ? 90 : (from * 7 + gap * 3) % 9}`;
    }),
  );
  const coaches = Array.from(
    { length: 15 },
    (_, coach) => `${coach + 1},80,${coach < 13 ? "" : stops[8]},${coach < 13 ? "" : stops[24]}`,
  );
  await importFiles(
    app,
    textFile("Long.csv", ["station", ...stops]),
    textFile("coaches.csv", ["coach,seats,from,to", ...coaches]),
    textFile("demand.csv", ["origin,destination,passengers", ...pairs]),
  );
  await app.api("POST", "/plans", { trainId: 1, rule: "cp", settings: { blocked: [{ seats: 10 }] } });
  const { blocks } = await app.api("GET", "/plans/1/seats");
  await page.goto("/plans/1/seats");
  await expect(page.locator("rect[data-ride]")).toHaveCount(blocks.length);
  await expectAccessible(page, "seat-chart-long");
  const wide = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 800 });
  await expectAccessible(page, "seat-chart-phone");
  await page.setViewportSize(wide);
  const pages = async (name) => {
    const pdf = await page.pdf({
      format: "A4",
      path: process.env.SCREENSHOTS && `${process.env.SCREENSHOTS}/${name}.pdf`,
    });
    return pdf.toString("latin1").match(/\/Type \/Page\b/g).length;
  };
  expect(await pages("seat-chart")).toBeLessThanOrEqual(4);
  await page.locator("rect[data-ride]").last().hover();
  await expect(page.getByRole("columnheader").getByText("Synthetic town 33")).toBeInViewport();
  await button(page, "Seat by seat").click();
  await expect(page.getByRole("img", { name: "Seats of coach 15" })).toHaveAttribute("height", "880");
  expect(await pages("seat-by-seat")).toBeLessThanOrEqual(16);
});
