import type { z } from "zod";
import { ALL_ENDPOINTS, API_ROOT, takesQuery, type Endpoint } from "@/lib/api/endpoints";
import { fromQueryValue } from "@/lib/api/query-string";
import { fieldError } from "@/lib/errors";
import { listed, quoted } from "@/lib/text";
import { Download } from "../download";
import type { Operation } from "../operation";
import * as operations from "../operations";
import { downloadResponse } from "./download-response";
import { errorResponse, refusal } from "./error-response";
import { readJsonObject, requireShallow } from "./read-body";

const ROUTES = ALL_ENDPOINTS.map((endpoint) => ({
  ...endpoint,
  pattern: new RegExp(`^${API_ROOT}${endpoint.path.replace(/\{\w+\}/g, "([\\w-]+)")}/?$`),
}));

export function operationOf({ name }: Endpoint): Operation {
  return operations[name] as unknown as Operation;
}

/** Answers any request under /api/v1. */
export async function handleRequest(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const atPath = ROUTES.filter(({ pattern }) => pattern.test(url.pathname));
  const route = atPath.find(({ method }) => method === request.method);
  if (atPath.length === 0)
    return refusal({ code: "not-found", message: `There is no such address. See ${API_ROOT}/openapi.json.` });
  if (!route) {
    const methods = atPath.map(({ method }) => method);
    return refusal(
      { code: "wrong-method", message: `Use ${listed(methods, "or")} here.` },
      { Allow: methods.join(", ") },
    );
  }
  try {
    const run = operationOf(route);
    const body = (request.body ?? []) as unknown as AsyncIterable<Uint8Array>;
    const inPath = route.pattern
      .exec(url.pathname)!
      .slice(1)
      .map((text, index) => [route.pathFields[index]!, text] as const);
    const json = takesQuery(route.method) || run.file ? {} : await readJsonObject(body);
    for (const key of Object.keys(json)) fieldOf(run, key);
    const inUrl = [...url.searchParams, ...inPath].map(([key, text]) => {
      if (/^[[{]/.test(text)) requireShallow(text);
      return [key, fromQueryValue(fieldOf(run, key), text)] as const;
    });
    const result = await run({ ...json, ...Object.fromEntries(inUrl) }, { body });
    return result instanceof Download
      ? await downloadResponse(result)
      : Response.json(result, { headers: { "Cache-Control": "no-store" } });
  } catch (error) {
    return errorResponse(error);
  }
}

/** A misspelt field is refused, since ignoring it would give a plausible wrong answer. */
function fieldOf({ input: { shape } }: Operation, key: string): z.ZodType {
  if (Object.hasOwn(shape, key)) return shape[key] as z.ZodType;
  throw fieldError(
    key,
    `${quoted(key)} is not a field here. The fields are: ${Object.keys(shape).join(", ") || "none"}.`,
  );
}
