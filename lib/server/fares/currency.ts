import { z } from "zod";
import { currencyResult } from "@/lib/schemas/results/network";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";

const KEY = "currency";

export const getCurrency = query({
  summary: "Get the currency in which the screens show money",
  input: z.object({}),
  result: currencyResult,
  run: async (_, tx) => ({
    currency: z
      .string()
      .nullable()
      .parse((await tx.db.setting.findUnique({ where: { key: KEY } }))?.value ?? null),
  }),
});

export const setCurrency = command({
  summary: "Set the currency in which the screens show money. No fare is converted",
  input: z.object({
    currency: z
      .string()
      .regex(/^[A-Z]{3}$/, "Give a code such as EUR")
      .nullable(),
  }),
  result: currencyResult,
  async run({ currency: value }, tx) {
    if (value)
      await tx.db.setting.upsert({ where: { key: KEY }, create: { key: KEY, value }, update: { value } });
    else await tx.db.setting.deleteMany({ where: { key: KEY } });
    await audit(tx, "set", `the currency to ${value ?? "none"}`);
    return { currency: value };
  },
});
