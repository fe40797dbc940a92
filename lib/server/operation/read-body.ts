import { InputError, TooLargeError } from "@/lib/errors";
import { sizeInWords } from "@/lib/files/limits";
import { parseJson } from "@/lib/files/parse-json";

/** Of any body but an uploaded file. */
const MAX_BODY_BYTES = 8 * 1024 * 1024;
const MAX_JSON_DEPTH = 16;

export async function readBody(body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > MAX_BODY_BYTES)
      throw new TooLargeError(`The request is larger than the limit of ${sizeInWords(MAX_BODY_BYTES)}.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readBodyText(body: AsyncIterable<Uint8Array>): Promise<string> {
  const text = new TextDecoder().decode(await readBody(body));
  requireShallow(text);
  return text;
}

export function requireShallow(json: string): void {
  let [depth, isInString] = [0, false];
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) index += Number(character === "\\");
    else if (character === "]" || character === "}") depth -= 1;
    else if ((character === "[" || character === "{") && ++depth > MAX_JSON_DEPTH)
      throw new InputError(`The JSON is nested deeper than the limit of ${MAX_JSON_DEPTH} levels.`);
  }
}

export async function readJsonObject(body: AsyncIterable<Uint8Array>): Promise<object> {
  const text = await readBodyText(body);
  const value = text.trim() === "" ? {} : parseJson(text, "the body");
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new InputError("The body must be a JSON object.");
  return value;
}
