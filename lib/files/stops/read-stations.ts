import { quoted } from "@/lib/text";
import type { StationBook } from "../matching/station-book";
import { readRecords, type Reading } from "../records/read-records";
import { stationOf } from "./read-stops";

/** Adds a table's stations and aliases to the book. An alias cell may hold several, parted by | or ;. */
export async function readStations(reading: Reading, book: StationBook): Promise<void> {
  await readRecords(reading, (record) => {
    const aliases = record
      .text("alias")
      .split(/\s*[|;]\s*/)
      .filter(Boolean);
    const name = record.text("station");
    // The station may so far be known only by what this file calls its alias.
    const [known] =
      name !== "" && book.find(name).length === 0
        ? aliases.flatMap((alias) => book.find(alias).filter((station) => !book.isAdded(station)))
        : [];
    if (known) book.addAlias(known, name);
    const station = stationOf(record, book, reading.ledger);
    if (!station) return;
    for (const alias of aliases) {
      const owner = book.find(alias).find((other) => other !== station);
      if (owner)
        record.fault(
          "alias",
          `${quoted(alias)} already means ${quoted(owner.name)}, so it cannot also mean ${quoted(station.name)}`,
        );
      else book.addAlias(station, alias);
    }
  });
  reading.ledger.requireSound();
}
