import { entryOf } from "@/lib/collections";

export interface StationNames {
  name: string;
  code: string | null;
  aliases?: readonly string[];
}

/** The form in which names are compared: whatever the case, Latin accents, character width or spacing. */
export function nameKey(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\u200b-\u200d\u2060\s]/g, "")
    .toLowerCase();
}

/** Finds stations by code, then by name, then by alias. More than one result means the text is ambiguous. */
export class StationIndex<Station extends StationNames> {
  private readonly byCode = new Map<string, Station[]>();
  private readonly byName = new Map<string, Station[]>();
  private readonly byAlias = new Map<string, Station[]>();

  constructor(stations: Iterable<Station>) {
    for (const station of stations) this.add(station);
  }

  add(station: Station): void {
    if (station.code) entryOf(this.byCode, nameKey(station.code), () => []).push(station);
    entryOf(this.byName, nameKey(station.name), () => []).push(station);
    for (const key of new Set(station.aliases?.map(nameKey)))
      entryOf(this.byAlias, key, () => []).push(station);
  }

  withCode(code: string): Station | undefined {
    return this.byCode.get(nameKey(code))?.[0];
  }

  find(text: string): Station[] {
    const key = nameKey(text);
    // A name that is another station's code could mean either.
    const found = new Set([...(this.byCode.get(key) ?? []), ...(this.byName.get(key) ?? [])]);
    return found.size > 0 ? [...found] : (this.byAlias.get(key) ?? []);
  }
}
