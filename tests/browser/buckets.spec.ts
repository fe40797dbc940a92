import { addDays } from "@/lib/service-date";
import { today } from "../support/today";
import {
  button,
  card,
  downloaded,
  enter,
  expect,
  expectAccessible,
  field,
  importFiles,
  link,
  loadPaperTrain,
  rowOf,
  test,
} from "./fixtures";

test("buckets are typed, compared, limited, published, exported and followed on sale", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/compare?trainId=1");
  await expect(card(page, "Why these seats?")).toBeVisible();
  await expect(page.getByText(/bucket/i)).toHaveCount(0);

  await page.goto("/trains/1?tab=fares");
  await button(page, "Add buckets").click();
  await field(page, "Share of demand, bucket 2").fill("30");
  await button(page, "Save buckets").click();
  await expect(page.getByRole("dialog")).toContainText("add up to 90%");
  await button(page, "Add a bucket").click();
  await field(page, "Name, bucket 3").fill("Partner");
  await field(page, "Share of demand, bucket 3").fill("10");
  await expectAccessible(page, "buckets-form");
  await button(page, "Save buckets").click();
  await expect(card(page, "Buckets")).toContainText(
    "Full 60% at 100% · Saver 30% at 60% · Partner 10% at 100%",
  );
  await expectAccessible(page, "buckets-card");

  await importFiles(app, "examples/buckets.csv");
  const date = addDays(today(), 10);
  await page.goto(`/compare?trainId=1&date=${date}&tab=matrix`);
  const matrix = card(page, "Origin–destination matrix");
  await field(matrix, "Bucket").selectOption({ label: "Promo" });
  await matrix.locator("td[data-ticket]").first().click();
  await page.keyboard.type("7");
  await enter(matrix.getByRole("textbox"), "7");
  await expect(matrix).toContainText("Shanghai → Nanjing · Promo gets 7 of");
  await expectAccessible(page, "buckets-quotas");
  await page.getByText("Buckets", { exact: true }).click();
  await expect(rowOf(page, "Likely passengers by bucket", "Saver")).toContainText("70%");
  await expect(page.getByText("nobody is assumed to buy a dearer or a cheaper bucket")).toBeVisible();
  await expectAccessible(page, "buckets-compare");

  const tickets = [
    { origin: "Nanjing", destination: "Beijing", bucket: "Promo", sold: 120 },
    { origin: "Shanghai", destination: "Beijing", bucket: "Saver", sold: 400 },
  ];
  await app.api("PUT", "/bookings/totals", { departures: [{ train: "G1", date, tickets }] });
  const { id } = await app.api("POST", "/plans", {
    trainId: 1,
    date,
    rule: "expected-revenue",
    settings: { ceilings: true },
  });
  await app.api("POST", `/plans/${id}/publish`, { version: 1, inForce: null });
  await page.goto(`/plans/${id}`);
  await expectAccessible(page, "buckets-plan");
  const { rows } = await downloaded(page, button(page, "Download"));
  expect(rows.filter(({ sold }) => sold !== "0")).toMatchObject([
    { bucket: "Saver", nest: "2", sold: "400" },
    { bucket: "Promo", nest: "3", sold: "120" },
  ]);

  await page.goto(`/plans/${id}`);
  await link(page, "Departure").click();
  await expect(rowOf(page, "Buckets", "Promo")).toContainText("120");
  await expectAccessible(page, "buckets-departure");
});
