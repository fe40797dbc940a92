import type { z } from "zod";
import { InputError } from "@/lib/errors";

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 50)
    .map(({ path, message }) => [path.join("."), message] as const);
  const summary = faults.slice(0, 3).map(([path, message]) => (path ? `${path}: ${message}` : message));
  throw new InputError(summary.join("; "), { fields: Object.fromEntries(faults) });
}
