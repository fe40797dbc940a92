import { z } from "zod";
import { lossFields } from "../edits";
import { figure, named, pagesOf, sentences, words } from "./common";

export const effectFields = {
  effects: sentences.describe("What it does beyond its subject, losses first"),
  losses: named("Losses", z.object(lossFields)),
};
export const effectsResult = named("Effects", z.object(effectFields));
export type Effects = z.output<typeof effectsResult>;

export const savedResult = named("Saved", z.object({ id: figure, version: figure, ...effectFields }));
export const savedStationResult = named(
  "SavedStation",
  z.object({ id: words, version: figure, ...effectFields }),
);

export const deletedResult = named(
  "DeletedPage",
  pagesOf(
    z.object({
      id: figure.describe("Of the deletion"),
      trainId: figure,
      trainName: words,
      className: words.nullable().describe("Null for a whole train"),
      deletedOn: words,
      by: words,
      keptUntil: words.describe("The last day on which it can be restored"),
      days: figure.describe("Of history"),
    }),
  ),
);
