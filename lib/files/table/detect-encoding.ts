import { isAscii, isUtf8 } from "node:buffer";
import { analyse } from "chardet";
import iconv from "iconv-lite";
import { largest } from "@/lib/collections";
import { questionError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import { ENCODINGS, type Encoding } from "../read-options";
import { HEADER_NAMES, plainWords } from "../values/vocabulary";
import type { Bytes } from "./source-file";

export interface EncodingGuess {
  encoding: Encoding;
  /** Present when the file does not mark its encoding and is not UTF-8. */
  note?: string;
}

const EVIDENCE_BYTES = 32_768;
const WORD_BYTES = 64;

/** The encoding that a file marks, else UTF-8 if all of it is valid, else the code page that its words fit. */
export async function detectEncoding(bytes: Bytes, head: Buffer): Promise<EncodingGuess> {
  if (head[0] === 0xff && head[1] === 0xfe) return { encoding: "utf-16le" };
  if (head[0] === 0xfe && head[1] === 0xff) return { encoding: "utf-16be" };
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { encoding: "utf-8" };
  const zerosAt = (parity: number): number =>
    head.subarray(0, 2000).filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) > Math.min(head.length, 2000) / 8)
    return { encoding: odd > even ? "utf-16le" : "utf-16be" };

  const lines = await linesOutsideUtf8(bytes);
  // A UTF-8 file with a few damaged lines is better refused at those lines than read as a code page.
  if (lines.invalid.length === 0 || lines.valid > lines.invalid.length) return { encoding: "utf-8" };
  return guessCodePage(Buffer.from(lines.invalid.join("\n"), "latin1"));
}

/** Lines that are not UTF-8, a byte to a character, and a count of the non-ASCII lines beside them that are. */
async function linesOutsideUtf8(bytes: Bytes): Promise<{ invalid: string[]; valid: number }> {
  const found = { invalid: [] as string[], valid: 0 };
  let gathered = 0;
  function examine(block: Buffer): void {
    if (isAscii(block)) return;
    if (isUtf8(block)) return void (found.valid += 1);
    for (const line of block.toString("latin1").split(/[\r\n]+/)) {
      const raw = Buffer.from(line, "latin1");
      if (isUtf8(raw)) found.valid += Number(!isAscii(raw));
      else gathered += found.invalid[found.invalid.push(line) - 1]!.length;
    }
  }
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of bytes()) {
    if (isAscii(chunk) && isAscii(rest)) {
      // Only the start of a word that the next chunk goes on with is still of use.
      rest = chunk.subarray(-WORD_BYTES);
      continue;
    }
    const block = Buffer.concat([rest, chunk]);
    // No encoding here uses a byte below 0x30 inside a character.
    const end = block.findLastIndex((byte) => byte < 0x30) + 1 || block.length;
    examine(block.subarray(0, end));
    rest = block.subarray(end);
    if (gathered > EVIDENCE_BYTES) return found;
  }
  examine(rest);
  return found;
}

/** Letters and signs that ordinary text in each encoding is made of. A wrong decoding soon leaves the set. */
const USUAL: Partial<Record<Encoding, (text: string) => boolean>> = {
  "windows-1252": (text) =>
    !/[^\0-\x7fÀ-ÖØ-öø-ÿŒœ€£¥°ºª–—‘’“”«»…·\u00a0]|[ÐðÞþÝý]|[À-ÿ]{4}|\p{L}[£¥]/u.test(text) &&
    !/(^|[^A-Za-zÀ-ÿ])[À-ÿ]{2,}($|[^A-Za-zÀ-ÿ])/.test(text),
  // The common characters of GB 2312; Japanese read this way lands in the rare extensions.
  gb18030: (text) =>
    shareOf(text, (character) =>
      iconv.encode(character, "gbk").every((byte, index) => byte >= 0xa1 && (index > 0 || byte <= 0xd7)),
    ) > 0.85 && !/[A-Za-z]\p{Script=Han}[A-Za-z]/u.test(text),
  // Chinese read this way turns into half-width katakana.
  shift_jis: (text) =>
    shareOf(text, (character) => (iconv.encode(character, "shift_jis")[0] ?? 0) <= 0x98) > 0.85 &&
    !/[A-Za-z]\p{Script=Han}[a-z]/u.test(text),
  "windows-1250": (text) => !/[^\0-\x7f\p{Script=Latin}€–—‘’“”„\u00a0]|[^\0-\x7f]{4}/u.test(text),
  "windows-1251": (text) =>
    !/[^\0-\x7fА-яЁёІіЇїЄє№«»–—\u00a0]|[A-Za-z][А-я]|[А-я][A-Za-z]|[а-я][А-Я]/u.test(text),
};

function shareOf(text: string, test: (character: string) => boolean): number {
  const characters = [...text.replace(/[\0-\x7f]/g, "")];
  return characters.filter(test).length / characters.length;
}

function knownHeadersIn(text: string): number {
  const cells = text
    .slice(0, 2000)
    .split(/[,;\t|\n"]/)
    .filter((cell) => /[^\0-\x7f]/.test(cell) && /^[\p{L}\p{M} ]{2,}$/u.test(cell));
  return cells.map(plainWords).filter((cell) => [...HEADER_NAMES.values()].some((names) => names.has(cell)))
    .length;
}

/** The detector is sure of long texts only, so a short one is judged by which decodings look like words. */
function guessCodePage(evidence: Buffer): EncodingGuess {
  const decoded = (encoding: Encoding): string => iconv.decode(evidence, encoding);
  const example = (encoding: Encoding): string =>
    quoted(/[^,;\t|\n"]*[^\0-\x7f][^,;\t|\n"]*/.exec(decoded(encoding))?.[0].trim() ?? "");
  const valid = ENCODINGS.filter(
    (encoding) => !encoding.startsWith("utf") && !decoded(encoding).includes("\ufffd"),
  );
  const sure = analyse(evidence)
    .find(({ confidence }) => confidence >= 90)
    ?.name.toLowerCase();
  const plausible = (Object.keys(USUAL) as Encoding[]).filter(
    (encoding) => valid.includes(encoding) && USUAL[encoding]!(decoded(encoding)),
  );
  const likely = valid.find((candidate) => candidate === sure) ?? plausible[0];
  const known = valid.map((candidate) => knownHeadersIn(decoded(candidate)));
  const most = largest(known);
  // Headers that come out as known words outweigh the letters' statistics.
  const encoding =
    most >= 2 && (!likely || known[valid.indexOf(likely)]! < most) ? valid[known.indexOf(most)] : likely;
  if (encoding)
    return {
      encoding,
      note: `The file does not state its encoding. Read as ${encoding}, it has names such as ${example(encoding)}.`,
    };
  throw questionError({
    text: "The file is not UTF-8, and its encoding cannot be told from its words. Which reading is right?",
    flag: "--encoding NAME",
    choices: valid.map((candidate) => ({
      label: `${candidate}: ${example(candidate)}`,
      options: { encoding: candidate },
    })),
  });
}
