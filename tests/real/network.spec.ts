import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  button,
  card,
  downloaded,
  expect,
  expectAccessible,
  importFiles,
  link,
  settled,
  test,
  textFile,
} from "../browser/fixtures";

const linesOf = (name) =>
  readFileSync(join(process.env.RAILQUOTA_REAL, "data/china-rail-2015", name), "utf8")
    .trim()
    .split(/\r?\n/);

test("the real trains at 70% of their seats give the published refusals, and sixty are legible", async ({
  app,
  page,
}) => {
  const [header, ...stops] = linesOf("timetable.csv").map((line) => line.split(","));
  const timetable = (rows) => textFile("timetable.csv", [header, ...rows].map(String));
  const short = stops.map((cells) => cells.with(4, Math.floor((7 * cells[4]) / 10)));
  const [demandHeader, ...demand] = linesOf("demand.csv").map((line) => line.split(","));
  const trainColumn = demandHeader.indexOf("train");
  const demandOf = (rows) =>
    textFile(
      "demand.csv",
      [demandHeader.map((name) => name.replace("date", "service date")), ...rows].map(String),
    );
  const isFast = (name) => /^[DG]/.test(name);
  const ofDay = demand.filter((cells) => cells.includes("2015-01-25"));
  await importFiles(
    app,
    timetable(short.filter(([name]) => isFast(name))),
    demandOf(ofDay.filter((cells) => isFast(cells[trainColumn]))),
  );

  await page.goto("/network?from=2015-01-25");
  await expect(page.getByRole("status").filter({ hasText: "left behind" })).toContainText(
    "In all, 2,798 were refused by the train that they want, and other trains within 2 hours had room for 1,015 of those.",
  );
  await expectAccessible(page, "real-network");
  const rows = (await downloaded(page, button(card(page, "Across all trains"), "Download"))).rows;
  expect(rows.reduce((total, row) => total + Number(row.left_behind), 0)).toBe(2798 - 1015);

  // Each train gets two copies, which run later.
  const later = (time, minutes) => {
    const total = 60 * time.split(":")[0] + Number(time.split(":")[1]) + minutes;
    return `${Math.floor(total / 60)}:${String(total % 60).padStart(2, "0")}`;
  };
  const copies = [0, 25, 50];
  const nameOf = (name, minutes) => (minutes ? `${name}+${minutes}` : name);
  await importFiles(
    app,
    timetable(
      copies.flatMap((minutes) =>
        short.map(([name, station, on, off, seats]) => [
          nameOf(name, minutes),
          station,
          later(on, minutes),
          later(off, minutes),
          seats,
        ]),
      ),
    ),
    demandOf(
      copies.flatMap((minutes) =>
        ofDay.map((cells) => cells.with(trainColumn, nameOf(cells[trainColumn], minutes))),
      ),
    ),
  );
  // New trains also get four weeks of standings, which takes a while.
  test.setTimeout(400_000);
  await page.reload();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.getByRole("progressbar")).toHaveCount(0, { timeout: 300_000 });
  const drawn = page.getByRole("group", { name: "Trains by time and station" }).getByRole("link");
  await expect.poll(() => drawn.count()).toBeGreaterThanOrEqual(60);
  await settled(page);
  await button(page, "Switch between light and dark").click();
  await expectAccessible(page, "real-network-sixty-dark");
  await page.emulateMedia({ media: "print" });
  await expectAccessible(page, "real-network-sixty-paper");
  await page.emulateMedia({ media: null });
  await button(page, "Switch between light and dark").click();

  await link(
    page.getByRole("status").filter({ hasText: "left behind" }),
    (await app.api("GET", "/network?from=2015-01-25")).worst.origin,
  ).click();
  await expect(card(page, "Where seats ran out")).toBeVisible();
  await expectAccessible(page, "real-station");
  expect((await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type\s*\/Page\b/g)).toHaveLength(1);
});
