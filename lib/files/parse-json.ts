import { InputError, messageOf } from "@/lib/errors";

/** Parses JSON that a person wrote, and says on which line it goes wrong. */
export function parseJson(text: string, what: string): unknown {
  if (text.trim() === "") throw new InputError(`${what} is empty`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? `line ${text.slice(0, Number(position)).split("\n").length}: ` : "";
    throw new InputError(`${place}this is not valid JSON (${messageOf(error).replace(/\s+/g, " ")})`);
  }
}
