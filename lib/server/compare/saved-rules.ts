import { z } from "zod";
import { ConflictError, NotFoundError } from "@/lib/errors";
import { name } from "@/lib/schemas/common";
import { doneResult, nameResult } from "@/lib/schemas/results/common";
import { savedRulesResult } from "@/lib/schemas/results/policies";
import { ownRuleSchema } from "@/lib/schemas/settings";
import { quoted } from "@/lib/text";
import { toJson } from "../db/database";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";

export const listSavedRules = query({
  summary: "List the planners' own rules. One is used as `settings.ownRule` with the rule `eating`",
  input: z.object({}),
  result: savedRulesResult,
  run: async (_, { db }) => ({
    items: (await db.savedRule.findMany({ orderBy: { name: "asc" } })).map(({ name, rule }) => ({
      name,
      rule: ownRuleSchema.parse(rule),
    })),
  }),
});

export const saveRule = command({
  summary: "Save eating speeds under a name, for use on any train",
  input: z.object({
    name,
    rule: ownRuleSchema,
    replace: z.boolean().default(false).describe("Allows a rule of this name to be replaced"),
  }),
  result: nameResult,
  async run({ name, rule, replace }, tx) {
    const { db } = tx;
    await audit(tx, "saved", `the rule ${name}`);
    const data = { name, rule: toJson({ ...rule, name }) };
    if (replace) await db.savedRule.upsert({ where: { name }, create: data, update: data });
    else if ((await db.savedRule.createMany({ data, skipDuplicates: true })).count === 0)
      throw new ConflictError(`There is already a rule ${quoted(name)}.`);
    return { name };
  },
});

export const deleteSavedRule = command({
  summary: "Delete a saved rule. Plans that use it keep their own copy",
  input: z.object({ name }),
  result: doneResult,
  async run(where, tx) {
    if ((await tx.db.savedRule.deleteMany({ where })).count === 0) throw new NotFoundError("rule");
    await audit(tx, "deleted", `the rule ${where.name}`);
    return {};
  },
});
