import { createReadStream, existsSync } from "node:fs";
import { z } from "zod";
import { NotFoundError } from "@/lib/errors";
import { TABLE_KINDS } from "@/lib/files/fields";
import { toCsv } from "@/lib/files/write/csv";
import { TEMPLATES } from "@/lib/files/write/templates";
import { listing, name, pageWindow } from "@/lib/schemas/common";
import { importSchema, uploadedFileSchema } from "@/lib/schemas/imports";
import { importRecordResult, importsResult, uploadResult } from "@/lib/schemas/results/imports";
import { startedJobResult } from "@/lib/schemas/results/jobs";
import { Download, downloadResult } from "../operation/download";
import { command, operation, query } from "../operation/operation";
import { enqueue } from "../queue/queue";
import { saveUpload, uploadPath } from "../uploads/uploads";

export const uploadFile = operation({
  summary: "Upload a file, sent as the request's body. It is kept for a day, or until it is imported",
  input: z.object({ name }),
  file: z.file(),
  role: "planner",
  result: uploadResult,
  run: (input, { body }) => saveUpload(input.name, body!),
});

export const startPreview = command({
  summary: "Start a job that shows how an uploaded file is understood",
  input: uploadedFileSchema,
  unaudited: true,
  result: startedJobResult,
  run: (input, tx) => enqueue(tx, "preview", input),
});

export const startImport = command({
  summary: "Start a job that imports uploaded files, all or none",
  input: importSchema,
  unaudited: true,
  result: startedJobResult,
  run: (input, tx) => enqueue(tx, "import", input),
});

export const downloadProblems = operation({
  summary: "Download the rows of an uploaded file that its last import or dry run could not use",
  input: z.object({ upload: z.uuid() }),
  role: "planner",
  result: downloadResult,
  run({ upload }) {
    if (!existsSync(uploadPath(upload, "problems"))) throw new NotFoundError("list of problem rows");
    return new Download("problem-rows.csv", createReadStream(uploadPath(upload, "problems")));
  },
});

export const downloadTemplate = operation({
  summary: "Download a small example of a kind of table",
  input: z.object({ kind: z.enum(TABLE_KINDS) }),
  role: "viewer",
  result: downloadResult,
  run: ({ kind }) => new Download(`${kind}-template.csv`, [toCsv(TEMPLATES[kind])]),
});

export const listImports = query({
  summary: "List imports and typed edits, newest first",
  input: listing,
  result: importsResult,
  async run(input, { db }) {
    const where = { name: { contains: input.search, mode: "insensitive" } } as const;
    const rows = await db.import.findMany({ where, orderBy: { id: "desc" }, ...pageWindow(input) });
    const items = rows.map(({ report, createdAt, ...row }) => ({
      ...row,
      ...importRecordResult.parse(report),
      createdAt: createdAt.toISOString(),
    }));
    return { items, total: await db.import.count({ where }), page: input.page, pageSize: input.pageSize };
  },
});
