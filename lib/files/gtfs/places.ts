import { entryOf, groupBy } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import { straightKm, type Position } from "@/lib/rail/network/position";
import { LIMITS } from "../limits";
import { tidyName } from "../table/cell-text";
import { numberIn, type Feed, type FeedRow } from "./feed";

export interface FeedStation {
  name: string;
  code: string;
  /** The ids and codes of its platforms. */
  aliases: string[];
  position: Position | undefined;
  timeZone: string;
  /** The ids of those whose trips call there, chosen or not. */
  agencies: Set<string>;
}

export interface Platform {
  station: FeedStation;
  zone: string;
}

interface StopRow {
  id: string;
  name: string;
  code: string;
  parent: string;
  position: Position | undefined;
  timeZone: string;
  zone: string;
}

/** Stops of one name with no parent are platforms of one station if they are this close. */
export const SAME_STATION_KM = 1;

/** Feeds write 0, 0 for a position that they do not know. */
function positionIn(row: FeedRow): Position | undefined {
  const [latitude, longitude] = [numberIn(row, "stop_lat"), numberIn(row, "stop_lon")];
  const isOnEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnEarth && (latitude !== 0 || longitude !== 0) ? { latitude, longitude } : undefined;
}

/** Each stop id with the station that it belongs to. */
export async function readPlatforms(feed: Feed): Promise<Map<string, Platform>> {
  const rows = new Map<string, StopRow>();
  await feed.read("stops.txt", ["stop_id"], (row) => {
    const id = row("stop_id");
    const name = tidyName(row("stop_name") || id).slice(0, LIMITS.nameCharacters);
    rows.set(id, {
      id,
      name,
      code: row("stop_code"),
      parent: row("parent_station"),
      zone: row("zone_id"),
      position: positionIn(row),
      timeZone: row("stop_timezone"),
    });
  });

  // A boarding area's parent is a platform, whose parent is the station.
  const parentOf = (row: StopRow): StopRow => rows.get(row.parent) ?? row;
  const namesakes = new Map<string, StopRow[]>();
  const groups = groupBy(rows.values(), (row) => {
    const top = parentOf(parentOf(row));
    const known = entryOf(namesakes, nameKey(top.name), () => []);
    return (
      known.find((other) => !(straightKm(other.position, top.position) > SAME_STATION_KM)) ??
      known[known.push(top) - 1]!
    );
  });

  const byCode = groupBy(groups.keys(), ({ id, code }) => nameKey(code || id));
  const platforms = new Map<string, Platform>();
  for (const [top, members] of groups) {
    const code = top.code && byCode.get(nameKey(top.code))!.length === 1 ? top.code : top.id;
    const aliases = members
      .flatMap((member) => [member.id, member.code])
      .filter((alias) => alias && alias !== code);
    const station = {
      name: top.name,
      code,
      aliases,
      position: top.position,
      timeZone: top.timeZone,
      agencies: new Set<string>(),
    };
    for (const member of members)
      platforms.set(member.id, { station, zone: member.zone || parentOf(member).zone });
  }
  return platforms;
}
