/** The Western year before each Japanese era's first. */
const JAPANESE: Record<string, number> = { 令和: 2018, R: 2018, 平成: 1988, H: 1988, 昭和: 1925, S: 1925 };
const ROC = 1911;
const BUDDHIST = -543;

/** Rewrites the year of a date in a Japanese era, the Republic of China's count or the Buddhist era. */
export function withWesternYear(date: string): string {
  return date
    .replace(
      /^(令和|平成|昭和|[RHS])\s*(\d\d?|元)(?=\s*年|[-/.]\d\d?[-/.]\d\d?$)/,
      (_, era: string, year: string) => String(JAPANESE[era]! + (Number(year) || 1)),
    )
    .replace(
      /^(?:中[華华])?民[國国]\s*(\d{2,3})(?=\D)|^(1[0-4]\d)(?=\s*年|[-/.]\d\d?[-/.]\d\d?$)/,
      (_, named?: string, bare?: string) => String(ROC + Number(named ?? bare)),
    )
    .replace(/(?<!\d)25\d\d(?!\d)/, (year) => String(Number(year) + BUDDHIST));
}
