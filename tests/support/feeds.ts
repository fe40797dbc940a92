import { readdirSync, readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";

/** The files of examples/gtfs, by name. */
export const EXAMPLE_FEED = Object.fromEntries(
  readdirSync("examples/gtfs").map((name) => [name, readFileSync(`examples/gtfs/${name}`, "utf8")]),
);

/** A zip of text files. An array gives a file's lines, and undefined leaves the file out. */
export function zipOf(files) {
  const entries = Object.entries(files).filter(([, content]) => content !== undefined);
  return zipSync(
    Object.fromEntries(entries.map(([name, content]) => [name, strToU8([content].flat().join("\n"))])),
  );
}
