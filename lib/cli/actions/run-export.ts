import { InputError } from "@/lib/errors";
import { writeWhole } from "@/lib/runtime/write-whole";
import type { PlanExport } from "@/lib/schemas/exports";
import type { PlanFilter } from "@/lib/schemas/plans";
import { store } from "@/lib/server/db/database";
import { exportPlans } from "@/lib/server/exports/export-plans";
import { listPresets } from "@/lib/server/exports/presets";
import { trainIdsNamed } from "@/lib/server/network/find-trains";
import type { Download } from "@/lib/server/operation/download";
import { counted, quoted } from "@/lib/text";
import { withDatabase } from "../input/with-database";
import { print, warn } from "../output/print";
import { progressBar } from "../output/progress";

export type ExportFlags = Partial<PlanExport> &
  Pick<PlanFilter, "from" | "to" | "status"> & {
    run?: number;
    plan?: number[];
    train?: string;
    preset?: string;
    output?: string;
  };

async function warnOfUnseated({ content }: Download): Promise<void> {
  let lines = 0;
  for await (const chunk of content) lines += String(chunk).split("\n").length - 1;
  if (lines > 1)
    warn(
      `${counted(lines - 1, "ticket has", "tickets have")} planned seats that the chart lacks. --file unseated lists them.`,
    );
}

export async function runExport({ run, plan, train, preset, output, ...rest }: ExportFlags): Promise<void> {
  if (rest.file === "workbook" && !output && process.stdout.isTTY)
    throw new InputError("a workbook cannot be shown here. Give --output");
  const bar = progressBar();
  await withDatabase(async () => {
    const saved = (await listPresets({})).items.find(({ name }) => name === preset);
    if (preset !== undefined && !saved) throw new InputError(`there is no preset ${quoted(preset)}`);
    const [trainId] = train === undefined ? [] : await trainIdsNamed(store(), [train]);
    const request = { ...saved?.format, ...rest, runId: run, ids: plan, trainId };
    const file = await exportPlans(request);
    async function* content(): AsyncGenerator<string | Uint8Array> {
      for await (const chunk of file.content) {
        if (output || !process.stdout.isTTY) bar.show(file.progress.share, "");
        yield chunk;
      }
    }
    if (output) await writeWhole(output, content());
    else for await (const chunk of content()) await print(chunk);
    if (rest.file === "seats") await warnOfUnseated(await exportPlans({ ...request, file: "unseated" }));
  }).finally(bar.clear);
}
