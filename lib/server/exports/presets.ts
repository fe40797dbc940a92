import { z } from "zod";
import { name } from "@/lib/schemas/common";
import { csvFormatSchema } from "@/lib/schemas/exports";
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
  run: (preset, { db }) =>
    db.exportPreset.upsert({
      where: { name: preset.name },
      create: preset,
      update: preset,
      select: { name: true },
    }),
});

export const deletePreset = command({
  summary: "Delete a saved CSV format",
  input: z.object({ name }),
  run: async (where, { db }) => ({ deleted: (await db.exportPreset.deleteMany({ where })).count === 1 }),
});
