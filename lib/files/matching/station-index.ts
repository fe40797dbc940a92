import { distance } from "fastest-levenshtein";
import { entryOf, unique } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";

export interface StationNames {
  name: string;
  code: string | null;
  aliases?: readonly string[];
  formerNames?: readonly string[];
}

/** Finds stations by code, then by name, then by alias, then by a former name or code. More than one result means the text is ambiguous. */
export class StationIndex<Station extends StationNames> {
  private readonly byCode = new Map<string, Station[]>();
  private readonly byName = new Map<string, Station[]>();
  private readonly byAlias = new Map<string, Station[]>();
  private readonly byFormerName = new Map<string, Station[]>();

  constructor(stations: Iterable<Station>) {
    for (const station of stations) this.add(station);
  }

  add(station: Station): void {
    if (station.code) entryOf(this.byCode, nameKey(station.code), () => []).push(station);
    entryOf(this.byName, nameKey(station.name), () => []).push(station);
    for (const alias of station.aliases ?? []) this.addAlias(station, alias);
    for (const name of station.formerNames ?? [])
      entryOf(this.byFormerName, nameKey(name), () => []).push(station);
  }

  addAlias(station: Station, alias: string): void {
    const stations = entryOf(this.byAlias, nameKey(alias), () => []);
    if (!stations.includes(station)) stations.push(station);
  }

  withCode(code: string): Station | undefined {
    return this.byCode.get(nameKey(code))?.[0];
  }

  find(text: string): Station[] {
    const key = nameKey(text);
    // A name that is another station's code could mean either.
    const found = new Set([...(this.byCode.get(key) ?? []), ...(this.byName.get(key) ?? [])]);
    return found.size > 0 ? [...found] : (this.byAlias.get(key) ?? this.byFormerName.get(key) ?? []);
  }

  /** Up to three stations that the text may be a slip for, the likeliest first. */
  near(text: string): Station[] {
    const key = nameKey(text);
    const scored = [...this.byCode, ...this.byName, ...this.byAlias].flatMap(([other, stations]) => {
      const gap = slipSize(key, other);
      return gap === null ? [] : stations.map((station) => ({ station, gap }));
    });
    return unique(scored.sort((a, b) => a.gap - b.gap).map(({ station }) => station)).slice(0, 3);
  }
}

function slipSize(a: string, b: string): number | null {
  // A spreadsheet drops the zeros of 007 and 5379.10. Any other change of digits is another station.
  if (Number(a) === Number(b)) return 0;
  if (a.replace(/\D/g, "") !== b.replace(/\D/g, "")) return null;
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const allowed = Math.min(3, Math.floor(long.length / 4));
  if (long.length - short.length <= allowed && distance(a, b) <= allowed) return distance(a, b);
  return short.length >= (/\p{Script=Han}/u.test(short) ? 2 : 5) && long.includes(short) ? 4 : null;
}
