import { listing, pageWindow } from "@/lib/schemas/common";
import { auditResult } from "@/lib/schemas/results/access";
import { query } from "../operation/operation";

export const listAudit = query({
  summary: "List who changed what, newest first",
  input: listing,
  result: auditResult,
  async run(input, { db }) {
    const match = { contains: input.search, mode: "insensitive" } as const;
    const where = { OR: [{ by: match }, { action: match }, { subject: match }] };
    const rows = await db.auditEntry.findMany({ where, orderBy: { id: "desc" }, ...pageWindow(input) });
    return {
      items: rows.map((row) => ({ ...row, at: row.at.toISOString() })),
      total: await db.auditEntry.count({ where }),
      page: input.page,
      pageSize: input.pageSize,
    };
  },
});
