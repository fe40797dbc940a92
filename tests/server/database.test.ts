import { copyRows } from "@/lib/server/db/copy";
import { transaction } from "@/lib/server/db/database";
import { rows, withTestDatabase } from "../support/database";

withTestDatabase();

test("COPY rolls back with the Prisma transaction around it", async () => {
  const attempt = transaction(async (tx) => {
    await tx.db.exportPreset.create({ data: { name: "by Prisma", format: {} } });
    await copyRows(tx, "ExportPreset", [{ name: "by COPY", format: "{}" }]);
    expect(await tx.db.exportPreset.count()).toBe(2);
    throw new Error("stop");
  });
  await expect(attempt).rejects.toThrow("stop");
  expect(await rows(`SELECT name FROM "ExportPreset"`)).toEqual([]);
});

test("COPY keeps tabs, newlines and backslashes as text", async () => {
  const name = "a\tb\nc\\N\\.";
  await transaction((tx) => copyRows(tx, "ExportPreset", [{ name, format: "{}" }]));
  expect(await rows(`SELECT name FROM "ExportPreset"`)).toEqual([{ name }]);
});
