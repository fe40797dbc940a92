import type { z } from "zod";

const isWord = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && /^[\w-]+$/.test(value));

/** Text stands as it is, a list of words or numbers has commas, and anything else is JSON. */
function toQueryValue(value: unknown): string {
  if (typeof value === "string") return value;
  return Array.isArray(value) && value.length > 0 && value.every(isWord)
    ? value.join(",")
    : JSON.stringify(value);
}

export function toQuery(values: object): string {
  const entries = Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, toQueryValue(value)]],
  );
  return entries.length === 0 ? "" : `?${new URLSearchParams(entries).toString().replaceAll("%2C", ",")}`;
}

function asJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The reading that the field accepts; failing that, the one of the right type, for the clearest error. */
export function fromQueryValue(field: z.ZodType, text: string): unknown {
  const parts = text.split(",");
  const readings = [text, asJson(text), parts, parts.map(asJson)].map((value) => ({
    value,
    issues: field.safeParse(value).error?.issues ?? [],
  }));
  const fitting =
    readings.find(({ issues }) => issues.length === 0) ??
    readings.find(
      ({ issues }) => !issues.some(({ code, path }) => code === "invalid_type" && path.length === 0),
    );
  return fitting ? fitting.value : asJson(text);
}
