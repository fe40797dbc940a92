// What operations answer with. An answer is parsed with its schema before it leaves, so it holds these fields and no
// others, whatever the types behind it are called or gain. A released field or name stays: see docs/architecture.md.

import { z } from "zod";

/** The names under which the OpenAPI document lists these schemas. */
export const RESULT_NAMES = z.registry<{ id: string }>();

export function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  RESULT_NAMES.add(schema, { id });
  return schema;
}

export const figure = z.number();
export const figures = z.array(figure);
export const words = z.string();
export const sentences = z.array(words);
export const decimalText = z.string().describe("Exact decimal text");

export function listOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item> }> {
  return z.object({ items: z.array(item) });
}

export function pagesOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item> } & Record<"total" | "page" | "pageSize", z.ZodNumber>> {
  return z.object({ items: z.array(item), total: figure, page: figure, pageSize: figure });
}

export const doneResult = named("Done", z.object({}));
export const idResult = named("Id", z.object({ id: figure }));
export const nameResult = named("Name", z.object({ name: words }));
export const removalResult = named(
  "Removal",
  z.object({ effects: sentences.describe("What it does beyond its subject") }),
);

export const findingResult = named(
  "Finding",
  z.object({ line: figure.optional().describe("From 1"), column: words.optional(), cause: words }),
);
const choice = named(
  "Choice",
  z.object({
    label: words,
    options: z.record(words, z.unknown()).describe("The import options that select it"),
  }),
);
export const questionResult = named(
  "Question",
  z.object({
    text: words,
    flag: words.describe("How to answer on the command line"),
    choices: z.array(choice),
    others: z.array(choice).optional().describe("Less likely answers"),
  }),
);
