import { rmSync } from "node:fs";
import type { z } from "zod";
import { openTable } from "@/lib/files/table/open-table";
import type { importSchema, uploadedFileSchema } from "@/lib/schemas/imports";
import { store } from "../database";
import type { JobRun } from "../jobs/run-job";
import { importFiles } from "./import-files";
import { rememberMapping, signatureOf } from "./mappings";
import { previewFile, type Preview } from "./preview-file";
import type { ImportReport } from "./report";
import { problemWriter, uploadedSource, uploadPath } from "./uploads";

export function runPreview({ upload, options }: z.output<typeof uploadedFileSchema>): Promise<Preview> {
  return previewFile(store(), uploadedSource(upload), options);
}

export async function runImport(
  { files: uploads, dryRun }: z.output<typeof importSchema>,
  job: JobRun,
): Promise<ImportReport> {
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
    onProgress: job.progress,
    async beforeCommit(tx, finished) {
      for (const { index, kind } of finished.files) {
        const { source, options, close } = files[index]!;
        close();
        if (kind !== "gtfs")
          await rememberMapping(
            tx,
            signatureOf((await openTable(source, options)).sample),
            source.name,
            options,
          );
      }
      await job.finish(tx, finished);
    },
  });
  for (const { close } of files) close();
  if (report.isSound && !dryRun) for (const { source } of files) rmSync(source.path, { force: true });
  return report;
}
