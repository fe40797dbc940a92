/** Letters whose accent Unicode does not separate. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: "ss",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  æ: "ae",
  œ: "oe",
  "’": "'",
};

/** The form in which names are compared: whatever the case, Latin accents, character width or spacing. */
export function nameKey(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.replaceAll(" ", "").toLowerCase();
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\u200b-\u200d\u2060\s]/g, "")
    .toLowerCase()
    .replace(/[ßøłđıæœ’]/g, (letter) => PLAIN_LETTERS[letter]!);
}
