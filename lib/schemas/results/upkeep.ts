import { z } from "zod";
import { figure, named, sentences, words } from "./common";

export const retentionResult = named(
  "Retention",
  z.object({ keepDays: figure.nullable().describe("Null while everything is kept") }),
);

export const storageResult = named(
  "Storage",
  z.object({
    bytes: figure.describe(
      "Of all of RailQuota's tables, with their indexes and the room that is free in them",
    ),
    kinds: z.array(z.object({ kind: words, bytes: figure })).describe("The largest first"),
    lastBackup: z.object({ at: words, file: words }).nullable().describe("By `railquota backup`"),
    ...retentionResult.shape,
  }),
);

const counts = z.object({
  plans: figure.describe("Superseded or withdrawn, with their items in the feed"),
  drafts: figure,
  runs: figure.describe("With their jobs"),
  backtests: figure,
  bookings: figure.describe("The departures whose booking events and totals go"),
});
export type PruneCounts = z.output<typeof counts>;

export const prunedResult = named(
  "Pruned",
  z.object({
    keepDays: figure,
    ...counts.shape,
    summary: sentences.describe("The counts that are not 0, in words"),
  }),
);

export const clockResult = named("Clock", z.object({ timeZone: words, today: words }));
