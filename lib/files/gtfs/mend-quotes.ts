import { LIMITS } from "../limits";
import type { Bytes } from "../table/source-file";

/** A quoted value, perhaps among spaces: one with its inner quotes doubled, or else one up to the quote that ends the cell. */
const QUOTED = /(^|,)[ \t]*"(?:([^"]*(?:""[^"]*)*)|(.*?))"[ \t]*(?=,|\r?$)/g;
const LONGEST_MENDED = 5000;

/**
 * Feeds written by hand put spaces before a quoted value, and leave the quotes inside one single. This gives such lines
 * as CSV has them. It works on bytes, since quotes and commas are the same in every code page but UTF-16.
 */
export function withQuotesMended(bytes: Bytes, onInnerQuotes: () => void): Bytes {
  return async function* (onProgress) {
    let held = "";
    let isPlainCsv: boolean | undefined;
    let isInValue = false;
    function mendLine(line: string): string {
      // An odd number of quotes opens or closes a value of several lines.
      const isOdd = line.split('"').length % 2 === 0;
      if (isOdd) isInValue = !isInValue;
      if (isOdd || isInValue || line.length > LONGEST_MENDED) return line;
      return line.replace(QUOTED, (_, start: string, sound?: string, loose?: string) => {
        if (loose !== undefined) onInnerQuotes();
        return `${start}"${sound ?? loose!.replace(/""?/g, '""')}"`;
      });
    }
    const mended = (text: string): Buffer =>
      Buffer.from(text.includes('"') ? text.split("\n").map(mendLine).join("\n") : text, "latin1");

    for await (const chunk of bytes(onProgress)) {
      isPlainCsv &&= held.length <= LIMITS.lineCharacters;
      isPlainCsv ??= /^[^\n\r;\t|\0]*,[^\n\r;\t|\0]*\r?\n(?!\0)/.test(chunk.toString("latin1"));
      if (isPlainCsv) {
        const text = held + chunk.toString("latin1");
        held = text.slice(text.lastIndexOf("\n") + 1);
        yield mended(text.slice(0, text.length - held.length));
      } else {
        yield held ? Buffer.concat([Buffer.from(held, "latin1"), chunk]) : chunk;
        held = "";
      }
    }
    if (held) yield mended(held);
  };
}
