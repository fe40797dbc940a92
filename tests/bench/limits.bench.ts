import { truncateSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { LIMITS } from "@/lib/files/limits";
import { MAX_STOPS } from "@/lib/rail/network/line";
import { measureCommand } from "./harness";

const HEADER = "origin,destination,passengers\n";
const MB = 2 ** 20;

/** Gzip members may follow each other, so a small block repeated unpacks to any size. */
function gzipOf(line, bytes) {
  const block = gzipSync(line.repeat(Math.ceil(MB / line.length)));
  return Buffer.concat([gzipSync(HEADER), ...Array(bytes / MB + 1).fill(block)]);
}

/** How long an import takes to refuse a file that is just past each limit. */
export default async function run(bench) {
  const cases = {
    "text file": { content: HEADER, size: LIMITS.unpackedBytes + 1 },
    "gzip, unpacked": { content: gzipOf("A,B,1\n", LIMITS.unpackedBytes) },
    workbook: { content: "PK\x03\x04", size: LIMITS.workbookBytes + 1, kind: "demand" },
    "line length": { content: HEADER + "x".repeat(2 * LIMITS.lineCharacters) },
    stops: {
      content: ["station", ...Array.from({ length: MAX_STOPS + 1 }, (_, stop) => `S${stop}`)].join("\n"),
    },
    "rows of a table": { content: `station,alias\n${"A,B\n".repeat(LIMITS.tableRows + 1)}` },
  };
  const [url, path, figures] = [await bench.newDatabase(), bench.pathOf("too-large"), {}];
  for (const [name, { content, size, kind }] of Object.entries(cases)) {
    writeFileSync(path, content);
    if (size) truncateSync(path, size);
    const { seconds, stderr } = await measureCommand(
      ["import", path, ...(kind ? ["--kind", kind] : [])],
      url,
      2,
    );
    if (!stderr.includes("the limit of")) throw new Error(`${name}: ${stderr}`);
    figures[`${name}: refused after, s`] = seconds;
  }
  return figures;
}
