import { hasMerges } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { straightKm } from "@/lib/rail/network/position";
import type { Station, StationBook } from "../matching/station-book";
import { SAME_STATION_KM, type FeedStation } from "./places";

/** Feeds disagree a little on where a station is. Further apart than this, no name or code makes two of them one. */
const FAR_KM = 25;

/** The book's station for each of a feed's, added where it is new. No two of a feed's stations become one, unless the planner has merged them. */
export function enterStations(places: Iterable<FeedStation>, book: StationBook): Map<FeedStation, Station> {
  const stations = new Map<FeedStation, Station>();
  const taken = new Set<Station>();
  function settle(find: (place: FeedStation) => Station | undefined): void {
    for (const place of places) {
      const station = stations.has(place) ? undefined : find(place);
      if (!station || taken.has(station)) continue;
      taken.add(station);
      stations.set(place, station);
    }
  }
  for (const place of places) {
    const merged = book
      .find(place.name)
      .find((known) => hasMerges(known) && book.isCalled(known, place.code));
    if (!merged) continue;
    taken.add(merged);
    stations.set(place, merged);
  }
  settle((place) => withItsCode(place, book));
  settle((place) => onlyNamesake(place, book, taken));
  settle((place) => book.add(place.name, ownCodes(place, book).at(-1)!));

  for (const [{ code, position }, station] of stations) {
    book.addAlias(station, code);
    if (position) book.locate(station, position);
  }
  // Codes come first, so that a platform's id never hides another station's code.
  for (const [{ aliases }, station] of stations)
    for (const alias of aliases) if (book.find(alias).length === 0) book.addAlias(station, alias);
  return stations;
}

/** Feeds number their stops freely, so a code may be taken. These are the ones to try, up to the first that is free. */
function ownCodes({ name, code }: FeedStation, book: StationBook): string[] {
  const codes = [code];
  while (book.withCode(codes.at(-1)!))
    codes.push(`${code} ${name}${codes.length > 1 ? ` ${codes.length}` : ""}`);
  return codes;
}

const isAt = (place: FeedStation, station: Station): boolean =>
  straightKm(place.position, station.position) <= SAME_STATION_KM;

/** A name that is only a code says nothing of the station that has this code, or this alias. */
function hasItsName(place: FeedStation, station: Station): boolean {
  const key = nameKey(place.name);
  const names =
    key === nameKey(place.code)
      ? [station.name]
      : [station.name, ...station.aliases, ...(station.formerNames ?? [])];
  return (
    !(straightKm(place.position, station.position) > FAR_KM) && names.some((name) => nameKey(name) === key)
  );
}

function withItsCode(place: FeedStation, book: StationBook): Station | undefined {
  const coded = ownCodes(place, book).flatMap((code) => book.withCode(code) ?? []);
  const named = coded.find((station) => hasItsName(place, station));
  // A station that has been renamed is still where it was. A neighbour that has been given its code is not it.
  const hasNamesakeHere = (): boolean => book.find(place.name).some((station) => isAt(place, station));
  return named ?? coded.find((station) => isAt(place, station) && !hasNamesakeHere());
}

/** Stations of one name and different codes are different stations, unless they are in one place. */
function onlyNamesake(place: FeedStation, book: StationBook, taken: Set<Station>): Station | undefined {
  const namesakes = book
    .find(place.name)
    .filter((station) => !taken.has(station) && hasItsName(place, station));
  const [only, rival] = namesakes.filter(
    (station) => station.code === null || book.isCalled(station, place.code),
  );
  return namesakes.find((station) => isAt(place, station)) ?? (rival ? undefined : only);
}
