import { datesFrom } from "@/lib/service-date";
import {
  button,
  card,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  rowOf,
  test,
  textFile,
} from "./fixtures";

test("a planner adds an event, adjusts the forecast and plans a coming day on it", async ({ app, page }) => {
  const rows = datesFrom("2025-02-10", 21).flatMap((date) => [
    `G1,${date},Shanghai,Beijing,400,no`,
    `G1,${date},Nanjing,Jinan,100,yes`,
  ]);
  const demand = textFile("demand.csv", ["train,date,origin,destination,passengers,sold_out", ...rows]);
  await importFiles(app, "examples/stops.csv", demand);
  const dialog = page.getByRole("dialog");

  await page.goto("/calendar");
  await button(page, "New event").click();
  await field(dialog, "Name").fill("Trade fair");
  await field(dialog, "First day").fill("2025-03-03");
  await field(dialog, "Change in demand (%)").fill("25");
  await expectAccessible(page, "event-form");
  await button(dialog, "Save event").click();
  await expect(rowOf(page, "events", "Trade fair")).toContainText("+25%");
  await expectAccessible(page, "calendar");

  await page.goto("/trains/1?tab=forecast");
  const longTrip = rowOf(page, "Forecast by station pair", "Shanghai → Beijing");
  await expect(longTrip).toContainText("500.0");
  await expect(rowOf(page, "Sold-out station pairs", "Nanjing → Jinan")).toContainText("Always");
  await button(longTrip, "Shanghai → Beijing").click();
  await expect(card(page, "Passengers, Shanghai → Beijing")).toBeVisible();
  await button(page, "Adjust").click();
  await field(dialog, "Amount").fill("-10");
  await button(dialog, "Save adjustment").click();
  await expect(dialog.getByText("Say why")).toBeVisible();
  await field(dialog, "Note").fill("New flights");
  await expectAccessible(page, "adjustment-form");
  await button(dialog, "Save adjustment").click();
  await expect(longTrip).toContainText("450.0");
  await expectAccessible(page, "forecast");

  await link(page, "Plan this day").click();
  await expect(card(page, "Scorecard")).toContainText(
    /the forecast for 3 Mar 2025 .*allowing for Trade fair; adjusted for “New flights”/,
  );
  await expectAccessible(page, "compare-forecast");
});

test("a new train borrows the forecast of a similar one", async ({ app, page }) => {
  await importFiles(app, "examples/stops.csv", "examples/demand.csv");
  const { id } = await app.api("POST", "/trains", {
    name: "G2",
    routeId: 1,
    classes: [{ name: "", seats: [500] }],
  });
  await page.goto(`/trains/${id}?tab=forecast`);
  await expect(page.getByText("Nothing to forecast from")).toBeVisible();
  await button(page, "Borrow history").click();
  await page.getByRole("combobox", { name: "Similar train" }).fill("G1");
  await page.getByRole("option", { name: /^G1 / }).click();
  await button(page, "Add a similar stop").click();
  await expectAccessible(page, "borrowing-form");
  await button(page, "Remove stop 1").click();
  await button(page, "Save").click();
  await expect(
    page.getByText("The forecast of 6 station pairs with little history is borrowed from train G1"),
  ).toBeVisible();
  await expectAccessible(page, "forecast-borrowed");
});
