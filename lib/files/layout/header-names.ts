import type { Meaning } from "../values/languages/language";
import { isCurrency } from "../values/numbers";
import { HEADER_NAMES, mentions, plainWords, wordsFor } from "../values/vocabulary";

const [STATION_WORDS, NAME_WORDS, CODE_WORDS] = [wordsFor("station"), wordsFor("name"), wordsFor("code")];
const FILLER = wordsFor("filler");
const CODE_ENDING = new RegExp(`(${[...wordsFor("codeEndings")].join("|")})$`);
// In 上车站, the 车 belongs to the word for boarding.
const STATION_ENDING = new RegExp(
  `(?!(?<=[上下乘发發])[车車])(${[...wordsFor("stationEndings")].join("|")})(?= |$)`,
);

/** Words that give a longer header its meaning, as in "Prix minimum" or "Adult passengers". */
const KEYWORDS: [Meaning, RegExp][] = [
  ["fare", /\b(fares?|price|prix|precio|tarifa)\b|preis\b|票价|价格/],
  [
    "passengers",
    /\b(passengers|pax|ridership|demand|voyageurs|passagers|fahrgaste|reisende|pasajeros|viajeros)\b|人数|客流/,
  ],
  ["seats", /\b(seats|capacity|places|sitzplatze|plazas)\b|定员/],
  ["origin", /\b(origin|origine|origen)\b/],
  ["destination", /\b(destination|destino)\b/],
];

/** "Passengers-km" and "Revenue per pax" are not passengers. */
const DERIVED = /\b(km|kilomet\w+|revenue|recettes?|yield)\b/;

/** "Sales (EUR)", "Sales €" or "Ticket revenue". Only capitals make a code, since "all" and "top" are codes too. */
export function namesMoney(header: string): boolean {
  const marks = header.normalize("NFKC").split(/[\s()[\],_/]+/);
  const isMark = (mark: string): boolean =>
    isCurrency(mark) &&
    mark !== "ALL" &&
    (!/^[a-z]{3}$/i.test(mark) || /^([A-Z]{3}|eur|usd|gbp)$/.test(mark));
  return /\p{Sc}/u.test(header) || marks.some(isMark) || mentions(header, "money");
}

export interface HeaderMatch {
  meaning: Meaning;
  /** 3 for the plain form's own name, 2 for a usual name, 1 for a telling word. */
  strength: number;
}

/** All that a header may mean. "Boarding" is a flag in a table of stops and an origin in one of demand. */
export function meaningsOf(header: string): HeaderMatch[] {
  if (header === "" || header.length > 80) return [];
  const whole = plainWords(header.replace(/[(（[].*?[)）\]]/g, " ")) || plainWords(header);
  const words = whole.replace(CODE_ENDING, " code").replace(STATION_ENDING, " station").trim().split(/ +/);
  const has = (set: Set<string>): boolean => words.some((word) => set.has(word));
  const isCode = has(CODE_WORDS) || /\b(code|uic)\b/.test(plainWords(header));
  const telling = words.filter(
    (word) => ![STATION_WORDS, NAME_WORDS, CODE_WORDS].some((set) => set.has(word)),
  );
  const core = (words.length > 1 ? telling.filter((word) => !FILLER.has(word)) : telling).join(" ");

  if (core === "") {
    if (isCode)
      return [
        { meaning: "code", strength: whole === "code" ? 3 : whole === "id" ? 1 : 2 },
        { meaning: "ticket_id", strength: 1 },
      ];
    if (telling.length > 0) return [{ meaning: "sequence", strength: 1 }];
    return has(STATION_WORDS) || has(NAME_WORDS)
      ? [{ meaning: "station", strength: whole === "station" ? 3 : has(STATION_WORDS) ? 2 : 1 }]
      : [];
  }
  const usual = [...HEADER_NAMES]
    .filter(([, names]) => names.has(core))
    .map(([meaning]) => ({
      meaning,
      strength: whole === meaning.replace("_", " ") ? 3 : 2,
    }));
  if (wordsFor("units").has(core)) usual.push({ meaning: "passengers", strength: 1 });
  const matches =
    usual.length > 0
      ? usual
      : KEYWORDS.filter(
          ([meaning, pattern]) => pattern.test(core) && !(meaning === "passengers" && DERIVED.test(core)),
        ).map(([meaning]) => ({ meaning, strength: 1 }));
  return matches.flatMap((match): HeaderMatch[] => {
    if (match.meaning === "origin" || match.meaning === "destination")
      return [isCode ? { ...match, meaning: `${match.meaning}_code` } : match];
    if (match.meaning === "passengers" && namesMoney(header))
      return [{ meaning: "other_number", strength: 1 }];
    // "Passenger ID", "Passenger name" and "Fare code" are not amounts.
    const isLabel =
      isCode || (has(NAME_WORDS) && words[0] !== "nombre") || /^passenger (no|n|nr|number)$/.test(whole);
    return isLabel && ["passengers", "fare", "seats"].includes(match.meaning)
      ? [{ meaning: "other_number", strength: 1 }]
      : [match];
  });
}

export function headerMeans(header: string, ...meanings: Meaning[]): boolean {
  return meaningsOf(header).some(({ meaning }) => meanings.includes(meaning));
}
