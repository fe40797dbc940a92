import { addDays } from "../../lib/service-date";
import { today } from "../support/today";
import {
  button,
  card,
  expect,
  expectAccessible,
  field,
  figureOf,
  importFiles,
  link,
  loadPaperTrain,
  test,
  textFile,
} from "./fixtures";

const LIST = "Departures that need attention";
const rowsOf = (page) => page.getByRole("table", { name: LIST }).getByRole("row");

test("oversold and cancelled departures lead Today, have banners, and can be set aside until they change", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  const [cut, cancelled] = [3, 4].map((days) => addDays(today(), days));
  const book = (date, sold) =>
    app.api("PUT", "/bookings/totals", {
      departures: [{ train: "G1", date, tickets: [{ origin: "Shanghai", destination: "Beijing", sold }] }],
    });
  await book(cut, 600);
  await book(cancelled, 90);
  const { id } = await app.api("POST", "/plans", { trainId: 1, date: cut, rule: "cp" });
  await app.api("POST", `/plans/${id}/publish`, { version: 1, inForce: null });
  await importFiles(app, textFile("seats.csv", ["train,date,seats", `G1,${cut},556`]));
  const { name, routeId, calendar, classes } = await app.api("GET", "/trains/1");
  await app.api("PUT", "/trains/1", {
    name,
    routeId,
    classes: classes.map(({ name, seats }) => ({ name, seats })),
    calendar: { ...calendar, exceptions: [{ date: cancelled, runs: false }] },
  });

  await page.goto("/");
  await expect(rowsOf(page).nth(1)).toContainText("90 passengers hold a ticket");
  await expect(rowsOf(page).nth(2)).toContainText("44 too many");
  await expectAccessible(page, "today-harm");
  await rowsOf(page).nth(1).getByRole("link", { name: "Open" }).click();
  await expect(page.getByText("It does not run, but 90 passengers hold a ticket")).toBeVisible();
  await expectAccessible(page, "departure-cancelled");
  await link(page, "Today").click();
  await rowsOf(page).nth(2).getByRole("link", { name: "Open" }).click();
  await expect(figureOf(page, "Oversold by")).toContainText("44");
  await expect(figureOf(page, "Seats on sale")).toHaveText("556");
  await expectAccessible(page, "departure-oversold");
  await link(page, `Plan ${id}`).click();
  await expect(page.getByText("Seats on sale: 556. This page shows the plan as it was made")).toBeVisible();
  await expectAccessible(page, "plan-cut");

  await link(page, "Today").click();
  await rowsOf(page)
    .nth(2)
    .getByRole("button", { name: /^Set aside/ })
    .click();
  await expect(button(page, "Show 1 set aside")).toBeVisible();
  await expect(card(page, "Needs attention")).not.toContainText("too many");
  await book(cut, 610);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.reload();
  // A phone shows no row of headings.
  await expect(rowsOf(page).nth(1)).toContainText("54 too many");
  await expectAccessible(page, "today-phone");
});

test("Cancel after a preview leaves no draft", async ({ app, page }) => {
  await loadPaperTrain(app);
  await page.goto(`/departure?trainId=1&date=${addDays(today(), 3)}`);
  await button(page, "Plan it").click();
  await button(page, "Preview").click();
  await expect(button(page, "Publish plan")).toBeVisible();
  const plans = async () => (await app.api("GET", "/plans")).total;
  expect(await plans()).toBe(1);
  await button(page, "Cancel").click();
  await expect.poll(plans).toBe(0);
});

test("the time zone changes only when that is confirmed", async ({ app, page }) => {
  await page.goto("/team");
  await field(page, "Time zone").selectOption({ label: "Pacific/Kiritimati" });
  await expect(button(page, "Use this zone")).toBeVisible();
  await expectAccessible(page, "time-zone");
  const zone = async () => (await app.api("GET", "/settings/time-zone")).timeZone;
  expect(await zone()).not.toBe("Pacific/Kiritimati");
  await button(page, "Use this zone").click();
  await expect.poll(zone).toBe("Pacific/Kiritimati");
});
