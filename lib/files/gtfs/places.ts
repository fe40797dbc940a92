import { entryOf, groupBy } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import { LIMITS } from "../limits";
import { tidyName } from "../table/cell-text";
import { numberIn, type Feed } from "./feed";

interface Position {
  latitude: number;
  longitude: number;
}

export interface FeedStation extends Position {
  name: string;
  code: string;
  /** The ids and codes of its platforms. */
  aliases: string[];
}

export interface Platform {
  station: FeedStation;
  zone: string;
}

interface StopRow extends Position {
  id: string;
  name: string;
  code: string;
  parent: string;
  zone: string;
}

const EARTH_RADIUS_KM = 6371;
/** Stops of one name with no parent are platforms of one station if they are this close. */
const SAME_STATION_KM = 1;

/** NaN if either has no position. */
export function straightKm(a: Position, b: Position): number {
  const radians = Math.PI / 180;
  const east = (b.longitude - a.longitude) * Math.cos(((a.latitude + b.latitude) / 2) * radians);
  return EARTH_RADIUS_KM * radians * Math.hypot(east, b.latitude - a.latitude);
}

/** Each stop id with the station that it belongs to. */
export async function readPlatforms(feed: Feed): Promise<Map<string, Platform>> {
  const rows = new Map<string, StopRow>();
  await feed.read("stops.txt", ["stop_id"], (row) => {
    const id = row("stop_id");
    const name = tidyName(row("stop_name") || id).slice(0, LIMITS.nameCharacters);
    const [latitude, longitude] = [numberIn(row, "stop_lat"), numberIn(row, "stop_lon")];
    rows.set(id, {
      id,
      name,
      code: row("stop_code"),
      parent: row("parent_station"),
      zone: row("zone_id"),
      latitude,
      longitude,
    });
  });

  // A boarding area's parent is a platform, whose parent is the station.
  const parentOf = (row: StopRow): StopRow => rows.get(row.parent) ?? row;
  const namesakes = new Map<string, StopRow[]>();
  const groups = groupBy(rows.values(), (row) => {
    const top = parentOf(parentOf(row));
    const known = entryOf(namesakes, nameKey(top.name), () => []);
    return known.find((other) => !(straightKm(other, top) > SAME_STATION_KM)) ?? known[known.push(top) - 1]!;
  });

  const byCode = groupBy(groups.keys(), ({ id, code }) => nameKey(code || id));
  const platforms = new Map<string, Platform>();
  for (const [top, members] of groups) {
    const code = top.code && byCode.get(nameKey(top.code))!.length === 1 ? top.code : top.id;
    const aliases = members
      .flatMap((member) => [member.id, member.code])
      .filter((alias) => alias && alias !== code);
    const station = { name: top.name, code, aliases, latitude: top.latitude, longitude: top.longitude };
    for (const member of members)
      platforms.set(member.id, { station, zone: member.zone || parentOf(member).zone });
  }
  return platforms;
}
