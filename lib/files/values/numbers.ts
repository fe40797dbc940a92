import type { DecimalMark } from "../read-options";
import { LANGUAGES } from "./languages";

const CURRENCY_CODES = new Set(Intl.supportedValuesOf("currency"));
const CURRENCY_WORDS = new Set(
  LANGUAGES.flatMap(({ words }) => words.currency?.toLowerCase().split(", ") ?? []),
);
const PARTS =
  /^([-+]?)([^\d.,+-]*\.(?=\s)|Rs\.|[^\d.,+-]*)\s*([-+]?)\s*([\d.,'’\s]*\d)([.,]-?|[eE][-+]?\d+)?\s*(-?)([^\d]*)$/;

export type Unit = "money" | "km";

interface Written {
  negative: boolean;
  /** Digits with their points and commas. */
  body: string;
  exponent: string;
}

/** A sign, a word such as "zł", or an ISO code. */
export function isCurrency(text: string): boolean {
  return (
    /^[A-Z]{0,2}\p{Sc}$/iu.test(text) ||
    CURRENCY_WORDS.has(text.toLowerCase().replace(/\.$/, "")) ||
    CURRENCY_CODES.has(text.toUpperCase())
  );
}

function isUnit(text: string, unit: Unit | undefined): boolean {
  if (text === "") return true;
  if (unit === "km") return /^(km|км|公里|千米|キロ|किमी)$/i.test(text);
  return unit === "money" && isCurrency(text);
}

function takeApart(text: string, unit: Unit | undefined): Written | undefined {
  if (text.length > 40) return undefined;
  const plain = text.normalize("NFKC").replace(/[−–]/g, "-");
  // Accountants write a negative amount in brackets.
  const bracketed = /^\((.*)\)$/.exec(plain)?.[1];
  const match = PARTS.exec(bracketed ?? plain);
  if (!match) return undefined;
  const [, lead = "", before = "", sign = "", digits = "", ending = "", trail = "", after = ""] = match;
  if (!isUnit(before.trim(), unit) || !isUnit(after.trim(), unit)) return undefined;
  const spaced = /['’\s]/.test(digits);
  if (spaced && !/^\d{1,3}(['’\s]\d{3})+([.,]\d+)?$/.test(digits)) return undefined;
  // With spaces for grouping, the other mark can only be the decimal one. A zero in front says so.
  const body = spaced ? `0${digits.replace(/['’\s]/g, "")}` : digits;
  return {
    negative: bracketed !== undefined || (lead + sign + trail).includes("-"),
    body,
    exponent: /^e/i.test(ending) ? ending : "",
  };
}

// Groups of three, or India's groups of two before the last three.
const SHAPES: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$/,
};

/** A number as people write it: grouped, with a currency sign or unit, or in accountants' brackets. */
export function parseNumber(text: string, mark: DecimalMark, unit?: Unit): number | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const written = takeApart(text, unit);
  if (!written || !SHAPES[mark].test(written.body)) return undefined;
  const plain =
    mark === "point" ? written.body.replaceAll(",", "") : written.body.replaceAll(".", "").replace(",", ".");
  const value = Number(plain + written.exponent);
  if (!Number.isFinite(value)) return undefined;
  return written.negative && value !== 0 ? -value : value;
}

/** The decimal mark that a number proves; "either" for one such as 1,234; nothing if it has no bearing. */
export function decimalEvidence(text: string, unit?: Unit): DecimalMark | "either" | undefined {
  if (!/[.,，．]/.test(text)) return undefined;
  const [point, comma] = [parseNumber(text, "point", unit), parseNumber(text, "comma", unit)];
  if (point === comma) return undefined;
  return comma === undefined ? "point" : point === undefined ? "comma" : "either";
}

export function looksNumeric(text: string): boolean {
  return (parseNumber(text, "point", "money") ?? parseNumber(text, "comma", "money")) !== undefined;
}
