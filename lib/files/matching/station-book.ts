import { randomUUID } from "node:crypto";
import { InputError, type Choice, type Question } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import type { Position } from "@/lib/rail/network/position";
import { quoted } from "@/lib/text";
import { StationIndex } from "./station-index";

export interface Station {
  id: string;
  name: string;
  code: string | null;
  aliases: string[];
  formerNames?: string[];
  position?: Position;
}

/** The stations that are known, and those that a file adds to them. Nothing is stored from here. */
export class StationBook {
  readonly added: Station[] = [];
  readonly addedAliases: { stationId: string; name: string }[] = [];
  /** Those that this file has given a position. */
  readonly located: Station[] = [];
  /** The stations and aliases that this file would have added, had they not been known. */
  readonly repeated = new Set<Station>();
  readonly repeatedAliases: { stationId: string; name: string }[] = [];
  private readonly addedIds = new Set<string>();
  private readonly byId: Map<string, Station>;
  private readonly index: StationIndex<Station>;
  /** Without the added ones: two similar names in one file are two stations. */
  private readonly earlier: StationIndex<Station>;
  /** The code that this file has given to a station that had none. */
  private readonly given = new Map<Station, string>();

  constructor(known: Station[] = []) {
    this.byId = new Map(known.map((station) => [station.id, station]));
    this.index = new StationIndex(known);
    this.earlier = new StationIndex(known);
  }

  /** Takes the user's answers to "which station is this?". */
  learn(answers: Record<string, string> = {}): void {
    for (const [text, meant] of Object.entries(answers)) {
      const [station, rival] = this.byId.has(meant) ? [this.get(meant)] : this.find(meant);
      if (!station || rival)
        throw new InputError(
          `${quoted(text)} cannot stand for ${quoted(meant)}: ${station ? "several stations have" : "no station has"} that name or code`,
        );
      this.addAlias(station, text);
    }
  }

  get(id: string): Station {
    return this.byId.get(id)!;
  }

  /** Whether this file added it. */
  isAdded({ id }: Station): boolean {
    return this.addedIds.has(id);
  }

  find(text: string): Station[] {
    return this.index.find(text);
  }

  withCode(code: string): Station | undefined {
    return this.index.withCode(code);
  }

  near(text: string): Station[] {
    return this.earlier.near(text);
  }

  isCalled(station: Station, text: string): boolean {
    return [station.name, station.code ?? "", ...station.aliases, ...(station.formerNames ?? [])].some(
      (name) => nameKey(name) === nameKey(text),
    );
  }

  addAlias(station: Station, name: string): void {
    this.repeated.add(station);
    const known = station.aliases.find((alias) => nameKey(alias) === nameKey(name));
    if (known) this.repeatedAliases.push({ stationId: station.id, name: known });
    if (this.isCalled(station, name)) return;
    station.aliases.push(name);
    this.index.addAlias(station, name);
    this.addedAliases.push({ stationId: station.id, name });
  }

  /** The first position that a station is given holds. */
  locate(station: Station, position: Position): void {
    if (station.position) return;
    station.position = position;
    this.located.push(station);
  }

  add(name: string, code: string | null): Station {
    const station = { id: randomUUID(), name, code, aliases: [] };
    this.byId.set(station.id, station);
    this.index.add(station);
    this.added.push(station);
    this.addedIds.add(station.id);
    return station;
  }

  /** The station with a name and perhaps a code, added if it is new. A string says why there can be none. */
  findOrAdd(name: string, code: string | null): Station | string {
    const station = this.settle(name, code);
    if (typeof station !== "string") this.repeated.add(station);
    return station;
  }

  private settle(name: string, code: string | null): Station | string {
    if (code === null) {
      const [station, rival] = this.find(name);
      return rival
        ? `${quoted(name)} could be more than one station. Give its code`
        : (station ?? this.add(name, null));
    }
    const coded = this.withCode(code);
    if (coded)
      return this.isCalled(coded, name)
        ? coded
        : `the code ${quoted(code)} belongs to ${quoted(coded.name)}, not to ${quoted(name)}`;
    // Stations of one name and different codes are different stations.
    const [namesake, rival] = this.find(name).filter(
      (station) => station.code === null || this.isCalled(station, code),
    );
    if (!namesake || rival || (this.given.get(namesake) ?? nameKey(code)) !== nameKey(code))
      return this.add(name, code);
    this.given.set(namesake, nameKey(code));
    this.addAlias(namesake, code);
    return namesake;
  }
}

export function stationLabel({ name, code }: Pick<Station, "name" | "code">): string {
  return code && code !== name ? `${name} (${code})` : name;
}

export function stationQuestion(
  text: string,
  name: string,
  likely: Station[],
  others: Station[] = [],
): Question {
  const choice = (station: Station): Choice => ({
    label: stationLabel(station),
    options: { stations: { [name]: station.id } },
  });
  return {
    text,
    flag: `--station ${quoted(`${name}=${likely[0]?.name ?? "NAME"}`)}`,
    choices: likely.map(choice),
    others: others.filter((station) => !likely.includes(station)).map(choice),
  };
}
