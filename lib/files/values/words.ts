/** Lower-case words without accents or punctuation, for looking up in the lists of this folder and of headers. */
export function plainWords(text: string): string {
  return text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")
    .trim();
}

/** A set of phrases from a list with commas. */
export function phrases(list: string): Set<string> {
  return new Set(list.split(",").map(plainWords));
}

const YES = phrases("yes, y, true, t, 1, 1.0, 是, 有, oui, vrai, ja, j, wahr, sí, verdadero");
const NO = phrases("no, n, false, f, 0, 0.0, 否, 无, non, faux, nein, falsch, falso");

export function isTick(text: string): boolean {
  return /^[xX✓✔√●○]$/.test(text);
}

export function parseYesNo(text: string): boolean | undefined {
  if (isTick(text)) return true;
  if (/^[-–—✗✘×]+$/.test(text)) return false;
  const word = plainWords(text);
  return YES.has(word) ? true : NO.has(word) ? false : undefined;
}

export type SaleStatus = "sale" | "refund" | "cancelled";

const STATUSES: [SaleStatus, Set<string>][] = [
  [
    "sale",
    phrases(
      "sale, sales, sold, s, purchase, purchased, booking, booked, issue, issued, paid, confirmed, valid, used, normal, ok, active, completed, 售票, 购票, 销售, 已售, 出票, 已出票, 已支付, 正常, vente, vendu, achat, émis, payé, verkauf, verkauft, kauf, buchung, gebucht, bezahlt, venta, vendido, compra, emitido, pagado",
    ),
  ],
  [
    "refund",
    phrases(
      "refund, refunds, r, cancellation, reversal, 退票, 退款, remboursement, annulation, erstattung, rückerstattung, rückgabe, storno, stornierung, reembolso, devolución, anulación, cancelación",
    ),
  ],
  // These may be a second row that undoes a sale, or the sale's own row marked afterwards.
  [
    "cancelled",
    phrases(
      "refunded, cancel, cancelled, canceled, void, voided, 已退票, 已退, 已退款, 已取消, 取消, 作废, 废票, remboursé, annulé, erstattet, storniert, reembolsado, anulado, cancelado, devuelto",
    ),
  ],
];

export function parseSaleStatus(text: string): SaleStatus | undefined {
  const word = plainWords(text);
  return STATUSES.find(([, words]) => words.has(word))?.[0];
}

/** A word that can only mean that a sale is undone. A single letter could as well be a class. */
export function isRefundWord(text: string): boolean {
  return text.length > 1 && (parseSaleStatus(text) ?? "sale") !== "sale";
}

const TOTAL =
  /^((grand|sub|sous|overall|row|column|gran) ?)?(totals?|totaux|totales|summe|gesamt|gesamtsumme|gesamtergebnis|zwischensumme|insgesamt|合计|总计|小计|共计|总和|合計|総計|entries|exits|all (stations|origins|destinations))( general| generale)?$/;
/** These are also stations, or their codes. */
const SUM = /^(sum|suma|somme)$/;
const ALL = /^(all|alle|tous|toutes|todos|todas|tot)\b|^(全部|全天)/;

/** Whether a label marks a row or column of totals, even where a station is expected. */
export function isTotalLabel(text: string): boolean {
  return TOTAL.test(plainWords(text));
}

/** The same, where no station is expected. */
export function isTotalWord(text: string): boolean {
  return isTotalLabel(text) || SUM.test(plainWords(text));
}

/** A label such as "Total for January", which counts as a total only on a row that is incomplete as data. */
export function mentionsTotal(text: string): boolean {
  return (
    plainWords(text)
      .split(" ")
      .some((word) => TOTAL.test(word)) || /[合总小]计/.test(text)
  );
}

/** A label that marks totals if its place or its figures also suggest so. */
export function mayBeTotalLabel(text: string): boolean {
  return isTotalWord(text) || mentionsTotal(text) || ALL.test(plainWords(text));
}

const REMARK =
  /^([#*©]|-{3}|={3}|\/\/|(source|sources|notes?|generated|printed|exported|created|page|end of|copyright|quelle|hinweis|stand|seite|fuente|nota|remarque)\b[^,]*(:|\d|report|file)|注|备注|数据来源|制表|\(?\d+ rows)/i;

export function isRemark(text: string): boolean {
  return REMARK.test(text);
}
