import { InputError, type Choice, type Question } from "@/lib/errors";
import { TABLE_KINDS } from "@/lib/files/fields";
import { isFeed } from "@/lib/files/gtfs/feed";
import { kindOfTable } from "@/lib/files/layout/kind-of-table";
import { openTable } from "@/lib/files/layout/open-table";
import type { ImportOptions } from "@/lib/files/read-options";
import { Ledger, type ProblemRow } from "@/lib/files/records/ledger";
import type { SourceFile } from "@/lib/files/table/source-file";
import { exceeds, NO_LOSSES, type Losses } from "@/lib/schemas/edits";
import { discard, lockNetwork, transaction, type Transaction } from "../db/database";
import { measureEffects } from "../effects/measure-effects";
import { recordImport } from "../import-log/record-import";
import type { Failure, FileReport, ImportKind, ImportReport } from "../import-log/report";
import { noteDaysWithoutSeats } from "./days-without-seats";
import { importFile } from "./import-file";
import { replacedEdits } from "./replaced-edits";

export interface FileToImport {
  source: SourceFile;
  options: ImportOptions;
  onProblem?: (row: ProblemRow) => void;
}

export interface ImportRun {
  /** Does everything, and rolls back. */
  dryRun?: boolean;
  /** It rolls back too if it would lose more than this. */
  acceptLosses?: Partial<Losses>;
  /** It may throw to stop the import. */
  onProgress?: (share: number, fileName: string) => void;
  beforeCommit?: (tx: Transaction, report: ImportReport) => Promise<void>;
}

const LOAD_ORDER: ImportKind[] = ["gtfs", ...TABLE_KINDS];

export function failureOf(error: unknown): Failure {
  if (!(error instanceof InputError)) throw error;
  return {
    message: error.message,
    findings: error.details.findings ?? [],
    questions: error.details.questions ?? [],
  };
}

export async function kindOf({ source, options }: FileToImport): Promise<ImportKind> {
  return (
    options.kind ??
    ((await isFeed(source))
      ? "gtfs"
      : await kindOfTable(await openTable(source, options), source.name, options))
  );
}

/** Loads files together, all or none, each after the kinds that it may refer to. */
export async function importFiles(
  files: FileToImport[],
  { dryRun, acceptLosses, onProgress, beforeCommit }: ImportRun = {},
): Promise<ImportReport> {
  const report: ImportReport = { isSound: true, isStored: false, files: [], effects: [], losses: NO_LOSSES };
  const queue: (FileToImport & { index: number; kind: ImportKind })[] = [];
  for (const [index, file] of files.entries()) {
    try {
      queue.push({ ...file, index, kind: await kindOf(file) });
    } catch (error) {
      return {
        ...report,
        isSound: false,
        files: [{ index, name: file.source.name, importId: null, changes: [], failure: failureOf(error) }],
      };
    }
  }
  queue.sort((a, b) => LOAD_ORDER.indexOf(a.kind) - LOAD_ORDER.indexOf(b.kind));

  await transaction(async (tx) => {
    await lockNetwork(tx, { patient: true });
    let firstImportId: number | undefined;
    const trainsOfStops: string[] = [];
    for (const [done, { index, kind, source, options, onProblem }] of queue.entries()) {
      const ledger = new Ledger(onProblem);
      const fileReport: FileReport = { index, name: source.name, kind, importId: null, changes: [] };
      report.files.push(fileReport);
      try {
        const stored = await recordImport(tx, source.name, kind, async (importId) => {
          const progress = (share: number): void => onProgress?.((done + share) / queue.length, source.name);
          const changes = await importFile(
            {
              tx,
              source,
              options,
              ledger,
              importId,
              firstImportId: (firstImportId ??= importId),
              trainsOfStops,
              onProgress: progress,
            },
            kind,
          );
          if (kind === "seats" || kind === "demand") await noteDaysWithoutSeats(tx, importId, ledger);
          return { changes, tally: ledger.tally() };
        });
        Object.assign(fileReport, stored);
      } catch (error) {
        Object.assign(fileReport, {
          failure: failureOf(error),
          tally: { ...ledger.tally(), findings: [], questions: [] },
        });
        report.isSound = false;
        break;
      }
    }
    if (report.isSound)
      Object.assign(report, await measureEffects(tx, { lostEdits: await replacedEdits(tx, firstImportId!) }));
    report.isStored = report.isSound && !dryRun && !(acceptLosses && exceeds(report.losses, acceptLosses));
    if (report.isStored) return beforeCommit?.(tx, report);
    await nameUnsavedStations(
      tx,
      firstImportId!,
      report.files.flatMap(({ failure, tally }) => [
        ...(failure?.questions ?? []),
        ...(tally?.questions ?? []),
      ]),
    );
    for (const file of report.files) file.importId = null;
    discard(tx);
  });
  return report;
}

/** A station that is about to be rolled back will have another id next time, so answers name it by code or name. */
async function nameUnsavedStations(
  { db }: Transaction,
  firstImportId: number,
  questions: Question[],
): Promise<void> {
  const choices = questions
    .flatMap(({ choices, others = [] }): Choice[] => [...choices, ...others])
    .filter(({ options }) => options.stations);
  if (choices.length === 0) return;
  const names = new Map(
    (await db.station.findMany({ where: { importId: { gte: firstImportId } } })).map(({ id, name, code }) => [
      id,
      code ?? name,
    ]),
  );
  for (const { options } of choices) {
    options.stations = Object.fromEntries(
      Object.entries(options.stations as Record<string, string>).map(([text, id]) => [
        text,
        names.get(id) ?? id,
      ]),
    );
  }
}
