import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@/lib/errors";
import { readPlainDemand } from "@/lib/files/demand/plain-demand";
import { StationBook } from "@/lib/files/matching/station-book";
import { openReading } from "@/lib/files/records/open-reading";
import { readStops } from "@/lib/files/stops/read-stops";

const folder = mkdtempSync(join(tmpdir(), "railquota-files-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
let count = 0;

/** A temporary file. An array gives its lines. */
export function fileOf(content, name = "table.csv") {
  const path = join(folder, String(++count), name);
  mkdirSync(join(folder, String(count)));
  writeFileSync(path, Array.isArray(content) ? `${content.join("\n")}\n` : content);
  return { name, path };
}

/** A demand file in the plain form: its header and rows as text, and what became of its rows. */
export async function demandIn(content, options = {}) {
  const reading = await openReading(fileOf(content), "demand", options);
  const lines = [];
  await readPlainDemand(reading, (rows) => rows.forEach((row) => lines.push(row.join())));
  return { header: lines[0], rows: lines.slice(1), tally: reading.ledger.tally() };
}

export async function trainsIn(content, options = {}, book = new StationBook()) {
  return readStops(await openReading(fileOf(content), "stops", options), book, options.seats);
}

/** How a read was refused: the message, each fault as "line column: cause", and the flags that it asks for. */
export async function refusalOf(reading) {
  const error = await reading.then(
    (result) => new Error(`The file was accepted: ${JSON.stringify(result)}`),
    (reason) => reason,
  );
  if (!(error instanceof InputError)) throw error;
  const { findings = [], questions = [] } = error.details;
  return {
    message: error.message,
    faults: findings.map(({ line, column = "", cause }) => `${line} ${column}: ${cause}`),
    flags: questions.map(({ flag }) => flag),
    questions,
  };
}

/** Rows set aside, by reason. */
export function asideIn({ setAside }) {
  return Object.fromEntries(setAside.map(({ reason, rows }) => [reason, rows]));
}
