import type { Field } from "../../fields";

/** Columns that are known, and that nothing is read from. Knowing them keeps them from being taken for others. */
type Aside = "ticket_id" | "time" | "line" | "other_number";
export type Meaning = Field | Aside;

/** Each is a list with commas. Case, accents and punctuation do not matter, except in currency marks. */
export interface Words {
  station: string;
  name: string;
  code: string;
  /** For languages that join the word to the one before it. */
  stationEndings: string;
  codeEndings: string;
  /** Dropped from a header before it is looked up. */
  filler: string;
  year: string;
  month: string;
  day: string;
  /** Headers of the two ends of a range of dates. */
  rangeStart: string;
  rangeEnd: string;
  /** Headers of a column that holds both stations. */
  pair: string;
  /** Headers that count passengers only where no other does. */
  units: string;
  /** Headers of a count that also stand over money or serial numbers. */
  vagueCounts: string;
  money: string;
  /** Figures that are neither passengers nor money. */
  measures: string;
  /** What a sale may be split by without being another train's, class's or day's. */
  details: string;
  classNames: string;
  /** Kinds of passenger who each take a seat. */
  travellers: string;
  channels: string;
  /** The halves of a matrix. */
  upper: string;
  lower: string;
  yes: string;
  no: string;
  sale: string;
  refund: string;
  /** These may be a second row that undoes a sale, or the sale's own row marked afterwards. */
  cancelled: string;
  total: string;
  /** As in "grand total". */
  totalQualifiers: string;
  /** Totals that are also stations, or their codes. */
  sum: string;
  all: string;
  /** Marks other than ISO codes and Unicode's currency signs. */
  currency: string;
  /** Dropped from a date that names its month. */
  dateFiller: string;
}

/** A word that an earlier language has need not be repeated. */
export interface Language {
  /** `Intl` gives the names of its months and weekdays. */
  locale: string;
  /** Usual headers, without the words for station, name and code, and without filler. */
  headers: Partial<Record<Meaning, string>>;
  words: Partial<Words>;
  /** Those that `Intl` lacks, by the month's number. */
  monthSpellings?: Record<number, string>;
}
