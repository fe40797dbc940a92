import { addDays, datesFrom } from "../../lib/service-date";
import { today } from "../support/today";
import {
  button,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  rowOf,
  settled,
  test,
  textFile,
} from "./fixtures";

const DATE = addDays(today(), 6);
const HEADER = "train,date,origin,destination,passengers";
const PAIRS = ["Aston,Bourne", "Aston,Carlton", "Bourne,Carlton"];
const linesOn = (date, counts) => counts.map((count, ticket) => `T,${date},${PAIRS[ticket]},${count}`);

/** Three weeks in which trips from Aston do not all fit, and a tenth of them cancel on the day. */
function loadTrain(app) {
  const history = datesFrom(addDays(today(), -21), 21).flatMap((date) => [
    ...linesOn(date, [20, 45, 15]).map((line) => `${line},${addDays(date, -12)}`),
    ...linesOn(date, [75, 20, 25]).map((line) => `${line},${addDays(date, -3)}`),
    ...linesOn(date, [-10, -5]).map((line) => `${line},${date}`),
  ]);
  return importFiles(
    app,
    textFile("stops.csv", ["train,station,seats", "T,Aston,100", "T,Bourne,100", "T,Carlton,"]),
    textFile("sales.csv", [`${HEADER},booking_date`, ...history]),
  );
}

async function ceilingInFeed(app) {
  const { items } = await app.api("GET", "/publications");
  return items.at(-1).quotas[0].ceiling;
}

test("bookings arrive, a ceiling changes for a reason, and the feed has it", async ({ app, page }) => {
  await loadTrain(app);
  await page.goto("/import");
  await field(page, "Files to import").setInputFiles(
    textFile("today.csv", [HEADER, ...linesOn(DATE, [15, 45, 15])]),
  );
  await expect(page.getByText("Are those figures the bookings so far")).toBeVisible();
  await expect(button(page, "Import 1 file")).toBeDisabled();
  await expectAccessible(page, "bookings-question");
  await button(page, "Bookings so far").click();
  await button(page, "Import 1 file").click();
  await expect(page.getByText("The import is done.")).toBeVisible();

  const run = { from: DATE, to: DATE, aim: "load" };
  await page.goto(`/runs/${(await app.api("POST", "/runs", run)).id}`);
  await button(page, "Publish all").click();
  await button(page, "Publish plans").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Published");
  const before = await ceilingInFeed(app);

  const party = {
    reference: "K7",
    train: "T",
    date: DATE,
    origin: "Aston",
    destination: "Carlton",
    passengers: 25,
    bookedOn: today(),
  };
  await app.api("POST", "/bookings/events", { events: [party] });
  await page.goto(`/runs/${(await app.api("POST", "/runs", run)).id}`);
  await rowOf(page, "Largest changes", "T").getByRole("link").click();
  const row = rowOf(page, "Changed quotas, largest first", /^Aston → Bourne/);
  await expect(row).toContainText(`at most ${before}`);
  await expect(row).toContainText("because the other seats on Aston–Bourne go to");
  await button(row, "Show the arithmetic").click();
  await expect(row).toContainText("bid price");
  await expect(rowOf(page, "Changed quotas, largest first", /^Aston → Carlton/)).toContainText(
    "25 more tickets are sold",
  );
  await expectAccessible(page, "changed-ceiling");

  await page.goBack();
  await button(page, "Publish all").click();
  await button(page, "Publish plans").click();
  // Through passengers now hold 70 of the 100 seats.
  await expect.poll(() => ceilingInFeed(app)).toBe(30);
  expect(before).toBeGreaterThan(30);
});

test("Compare shows a train on sale, an aim, first come's timeline and an allowance", async ({
  app,
  page,
}) => {
  await loadTrain(app);
  await app.api("PUT", "/bookings/totals", {
    departures: [
      { train: "T", date: DATE, tickets: [{ origin: "Aston", destination: "Carlton", sold: 50 }] },
    ],
  });
  await page.goto(`/compare?trainId=1&date=${DATE}&panel=policy`);
  await expect(page.getByRole("main")).toContainText("50 sold by");
  await button(page, "More rules").click();
  await field(page, "Fair to stations").click();
  await button(page, "Done").click();
  await expect(button(page, "Save Fair to stations as the policy")).toBeVisible();
  await button(page, "Line").click();
  await field(page, "Show first come").check();
  await expect(page.getByRole("list", { name: "Segments in the order that they fill" })).toContainText(
    /\d days?Aston/,
  );
  await settled(page);
  await expectAccessible(page, "on-sale");
  await button(page, "Booking curve").click();
  await expect(rowOf(page, "Booked by length of trip", "The longest")).toBeVisible();
  await expectAccessible(page, "curves-by-length");

  await page.goto(`/compare?trainId=1&date=${DATE}&panel=limits`);
  await expect(page.getByText("too late to be sold again")).toBeVisible();
  await expectAccessible(page, "overbooking");
  await page.getByRole("button", { name: /^Overbook by/ }).click();
  await expect(page.getByRole("list", { name: "Limits", exact: true })).toContainText("Overbooking of");

  await link(page, "Today").click();
  await button(page, "Plan 1 train").click();
  await page.getByText("On a schedule").click();
  await field(page, "Rule for the others").selectOption({ label: "Fullest train" });
  await field(page, "Again every hour, until the day ends").check();
  await field(page, "Publish without review").check();
  await field(page, "Review changes above (seats)").fill("40");
  await expectAccessible(page, "hourly-schedule");
  await button(page, "Save schedule").click();
  await expect(rowOf(page, "Schedules", "Nightly")).toContainText("hourly from 02:00");
  expect((await app.api("GET", "/schedules")).items[0].definition).toMatchObject({
    rule: "max-load",
    settings: { ceilings: true },
    reviewAbove: 40,
  });
});
