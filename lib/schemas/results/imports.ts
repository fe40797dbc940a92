import { z } from "zod";
import { SET_ASIDE_REASONS } from "@/lib/files/records/ledger";
import { csvFormatSchema } from "../exports";
import {
  figure,
  figures,
  findingResult,
  listOf,
  named,
  pagesOf,
  questionResult,
  sentences,
  words,
} from "./common";
import { effectFields } from "./edits";

const tally = named(
  "Tally",
  z.object({
    rowsRead: figure,
    rowsUsed: figure,
    rowsBad: figure,
    setAside: z.array(
      z.object({ reason: z.enum(SET_ASIDE_REASONS), rows: figure, passengers: figure, firstLine: figure }),
    ),
    passengers: figure.describe("Net passengers of the rows used, for demand"),
    findings: z.array(findingResult).describe("The first faults"),
    notes: sentences,
    questions: z.array(questionResult),
  }),
);

export const importRecordResult = z.object({
  changes: z.array(z.object({ what: words, added: figure, changed: figure, same: figure })),
  tally: tally.optional(),
});
export const importedResult = named(
  "Imported",
  importRecordResult.extend({ importId: figure.nullable().describe("Null if nothing changed") }),
);
export const typedResult = named("Typed", importedResult.extend(effectFields));
export const importsResult = named(
  "ImportPage",
  pagesOf(importRecordResult.extend({ id: figure, name: words, kind: words, createdAt: words })),
);
export const uploadResult = named("Upload", z.object({ id: words, size: figure }));
export const examplesResult = named(
  "Examples",
  z.object({
    importId: figure.nullable(),
    paperTrainId: figure.nullable().describe("The paper's own example"),
  }),
);
export const countsResult = named("Counts", z.object({ counts: figures, tally }));
export const presetsResult = named("Presets", listOf(z.object({ name: words, format: csvFormatSchema })));
