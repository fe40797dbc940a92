import { z } from "zod";
import { ruleSchema } from "../compare";
import { figure, named, words } from "./common";
import { settingsResult } from "./policies";

const publication = named(
  "Publication",
  z.object({
    cursor: figure,
    at: words,
    planId: figure,
    replacedId: figure.nullable(),
    train: words,
    class: words,
    date: words.nullable().describe("Null for a plan that holds on any date which has none of its own"),
    rule: ruleSchema,
    quotas: z.array(
      z.object({
        origin: words,
        originCode: words.nullable(),
        destination: words,
        destinationCode: words.nullable(),
        quota: figure,
      }),
    ),
    pool: z.array(z.object({ from: words, to: words, seats: figure })),
    releaseDays: figure
      .nullable()
      .describe("Unsold quota joins the pool this many days before departure; null for never"),
    settings: settingsResult,
  }),
);

export const publicationsResult = named(
  "Publications",
  z.object({ items: z.array(publication), next: figure, hasMore: z.boolean() }),
);
