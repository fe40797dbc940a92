import { z } from "zod";
import { name } from "@/lib/schemas/common";
import { csvFormatSchema } from "@/lib/schemas/exports";
import { NotFoundError } from "@/lib/errors";
import { audit } from "../access/audit";
import { command, query } from "../operation";

export const listPresets = query({
  summary: "List the saved CSV formats",
  input: z.object({}),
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
  async run(preset, tx) {
    await tx.db.exportPreset.upsert({ where: { name: preset.name }, create: preset, update: preset });
    await audit(tx, "saved", `the export preset ${preset.name}`);
    return { name: preset.name };
  },
});

export const deletePreset = command({
  summary: "Delete a saved CSV format",
  input: z.object({ name }),
  async run(where, tx) {
    if ((await tx.db.exportPreset.deleteMany({ where })).count === 0) throw new NotFoundError("preset");
    await audit(tx, "deleted", `the export preset ${where.name}`);
    return {};
  },
});
