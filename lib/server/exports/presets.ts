import { z } from "zod";
import { NotFoundError } from "@/lib/errors";
import { name } from "@/lib/schemas/common";
import { csvFormatSchema } from "@/lib/schemas/exports";
import { doneResult, nameResult } from "@/lib/schemas/results/common";
import { presetsResult } from "@/lib/schemas/results/imports";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";

export const listPresets = query({
  summary: "List the saved CSV formats",
  input: z.object({}),
  result: presetsResult,
  run: async (_, { db }) => ({
    items: (await db.exportPreset.findMany({ orderBy: { name: "asc" } })).map(({ name, format }) => ({
      name,
      format: csvFormatSchema.parse(format),
    })),
  }),
});

export const savePreset = command({
  summary: "Save a CSV format under a name, in place of any of that name",
  input: z.object({ name, format: csvFormatSchema }),
  result: nameResult,
  async run(preset, tx) {
    await tx.db.exportPreset.upsert({ where: { name: preset.name }, create: preset, update: preset });
    await audit(tx, "saved", `the export preset ${preset.name}`);
    return { name: preset.name };
  },
});

export const deletePreset = command({
  summary: "Delete a saved CSV format",
  input: z.object({ name }),
  result: doneResult,
  async run(where, tx) {
    if ((await tx.db.exportPreset.deleteMany({ where })).count === 0) throw new NotFoundError("preset");
    await audit(tx, "deleted", `the export preset ${where.name}`);
    return {};
  },
});
