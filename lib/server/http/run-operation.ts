import type { z } from "zod";
import { takesQuery } from "@/lib/api/endpoints";
import { fromQueryValue } from "@/lib/api/query-string";
import { fieldError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import { Download } from "../operation/download";
import type { Context, Operation } from "../operation/operation";
import { readJsonObject, requireShallow } from "../operation/read-body";
import { downloadResponse } from "./download-response";
import type { ServedOperation } from "./served-operations";

/** Gathers an operation's input from a request's path, query and body, and turns its result into an answer. */
export async function runOperation(
  { operation, pattern, pathFields, method }: ServedOperation,
  url: URL,
  context: Context,
): Promise<Response> {
  const inPath = pattern
    .exec(url.pathname)!
    .slice(1)
    .map((text, index) => [pathFields[index]!, text] as const);
  const json = takesQuery(method) || operation.file ? {} : await readJsonObject(context.body!);
  for (const key of Object.keys(json)) fieldOf(operation, key);
  const inUrl = [...url.searchParams, ...inPath].map(([key, text]) => {
    if (/^\s*[[{]/.test(text)) requireShallow(text);
    return [key, fromQueryValue(fieldOf(operation, key), text)] as const;
  });
  const answerHeaders = new Headers({ "Cache-Control": "no-store" });
  const result = await operation({ ...json, ...Object.fromEntries(inUrl) }, { ...context, answerHeaders });
  return result instanceof Download
    ? downloadResponse(result)
    : Response.json(result, { headers: answerHeaders });
}

/** A misspelt field is refused, since ignoring it would give a plausible wrong answer. */
function fieldOf({ input: { shape } }: Operation, key: string): z.ZodType {
  if (Object.hasOwn(shape, key)) return shape[key] as z.ZodType;
  throw fieldError(
    key,
    `${quoted(key)} is not a field here. The fields are: ${Object.keys(shape).join(", ") || "none"}.`,
  );
}
