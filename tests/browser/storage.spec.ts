import { join } from "node:path";
import { withClient } from "@/lib/runtime/open-database";
import { railquota } from "../support/command";
import { button, expect, expectAccessible, field, loadPaperTrain, rowOf, test } from "./fixtures";

test("an admin sees the data's size and the last backup, and what retention would delete before turning it on", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await app.api("POST", "/plans", { trainId: 1, rule: "cea", date: "2025-01-01" });
  await withClient(app.databaseUrl, (client) =>
    client.query(`UPDATE "Plan" SET "savedAt" = now() - interval '40 days'`),
  );
  await page.goto("/team");
  await expect(page.getByText("No backup has been made")).toBeVisible();
  await expect(rowOf(page, "Size by kind", "Plans")).toContainText(/\d+ kB/);

  await button(page, "Retention").click();
  await field(page, "Keep").selectOption("90 days");
  await expect(page.getByText("Nothing is old enough")).toBeVisible();
  await field(page, "Keep").selectOption("30 days");
  await expect(page.getByText("Saving deletes 1 draft")).toBeVisible();
  await expectAccessible(page, "retention");
  expect((await app.api("GET", "/plans")).total).toBe(1);
  await button(page, "Save").click();
  await expect.poll(async () => (await app.api("GET", "/plans")).total).toBe(0);

  await railquota(["backup", join(app.folder, "monday.backup")], { env: app.env });
  await page.reload();
  await expect(page.getByText(/Last backup: .*monday.backup/)).toBeVisible();
  await expect(rowOf(page, "entries", "Pruned 1 draft")).toContainText("Retention");
  await expectAccessible(page, "storage");
});
