import { rmSync } from "node:fs";
import { openTable } from "@/lib/files/layout/open-table";
import { importSchema, uploadedFileSchema } from "@/lib/schemas/imports";
import { store } from "../db/database";
import type { ImportReport } from "../import-log/report";
import type { JobRun } from "../queue/run-job";
import { problemWriter, uploadedSource, uploadPath } from "../uploads/uploads";
import { importFiles } from "./import-files";
import { rememberMapping } from "./mappings";
import { previewFile, type Preview } from "./preview-file";

export function runPreview(input: unknown): Promise<Preview> {
  const { upload, options } = uploadedFileSchema.parse(input);
  return previewFile(store(), uploadedSource(upload), options);
}

export async function runImport(input: unknown, job: JobRun): Promise<ImportReport> {
  const { files: uploads, dryRun, acceptLosses } = importSchema.parse(input);
  const files = uploads.map(({ upload, options }) => {
    const source = uploadedSource(upload);
    const problems = problemWriter(uploadPath(upload, "problems"));
    return {
      source,
      options,
      close: problems.close,
      onProblem: (row: Parameters<typeof problems.write>[0]) => problems.write(row, source.name),
    };
  });
  const report = await importFiles(files, {
    dryRun,
    acceptLosses,
    onProgress: job.progress,
    async beforeCommit(tx, finished) {
      for (const { index, kind } of finished.files) {
        const { source, options, close } = files[index]!;
        close();
        if (kind !== "gtfs")
          await rememberMapping(tx, (await openTable(source, options)).sample, source.name, options);
      }
      await job.finish(tx, finished);
    },
  });
  for (const { close } of files) close();
  if (report.isStored) for (const { source } of files) rmSync(source.path, { force: true });
  return report;
}
