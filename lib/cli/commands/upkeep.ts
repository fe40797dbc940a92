import { Command } from "commander";
import { InputError } from "@/lib/errors";
import { sizeInWords } from "@/lib/files/limits";
import { MAX_KEEP_DAYS } from "@/lib/schemas/upkeep";
import { counted, listed } from "@/lib/text";
import { wholeNumber } from "../flags/table-flags";
import { print } from "../output/print";
import { table } from "../output/text-table";

export function pruneCommand(): Command {
  return new Command("prune")
    .description(
      "Delete old superseded plans, drafts, runs, backtests and bookings. What Results, forecasts, a rollback and a poller need stays",
    )
    .option(
      "--keep-days <n>",
      "keep everything of the last days; the retention setting if left out",
      wholeNumber(MAX_KEEP_DAYS),
    )
    .option("--dry-run", "say what would go, and change nothing")
    .option("--json", "print the counts as JSON")
    .addHelpText("after", "\nExample:\n  railquota prune --keep-days 90 --dry-run")
    .action(pruneOld);
}

async function pruneOld({
  json,
  ...input
}: {
  keepDays?: number;
  dryRun?: boolean;
  json?: boolean;
}): Promise<void> {
  const [{ withDatabase }, { prune }] = await Promise.all([
    import("../input/with-database"),
    import("@/lib/server/upkeep/prune"),
  ]);
  const result = await withDatabase(() => prune(input)).catch((error: unknown) => {
    throw error instanceof InputError && error.details.fields?.keepDays
      ? new InputError("no retention is set, so give --keep-days")
      : error;
  });
  const what = listed(result.summary) || "nothing";
  await print(
    `${json ? JSON.stringify(result) : input.dryRun ? `This would delete ${what}. It was a dry run: nothing was changed.` : `Deleted ${what}.`}\n`,
  );
}

export function storageCommand(): Command {
  const days = wholeNumber(MAX_KEEP_DAYS, 1);
  return new Command("storage")
    .description("Show the database's size by kind, the last backup and the retention setting")
    .option("--retention <days|off>", "have a worker prune what is older, at once and then daily", (text) =>
      text === "off" ? text : days(text),
    )
    .option("--json", "print it as JSON")
    .addHelpText("after", "\nExample:\n  railquota storage")
    .action(showStorage);
}

async function showStorage({
  retention,
  json,
}: {
  retention?: number | "off";
  json?: boolean;
}): Promise<void> {
  const [{ withDatabase }, { getStorage }, { setRetention }] = await Promise.all([
    import("../input/with-database"),
    import("@/lib/server/upkeep/get-storage"),
    import("@/lib/server/upkeep/retention"),
  ]);
  const storage = await withDatabase(async () => {
    if (retention !== undefined) await setRetention({ keepDays: retention === "off" ? null : retention });
    return getStorage({});
  });
  const { kinds, bytes, lastBackup, keepDays } = storage;
  const lines = [
    ...table(
      ["kind", "size"],
      [...kinds, { kind: "In all", bytes }].map((row) => [row.kind, sizeInWords(row.bytes)]),
    ),
    "",
    lastBackup ? `The last backup is ${lastBackup.file}, of ${lastBackup.at}.` : "No backup has been made.",
    keepDays === null
      ? "Retention is off: everything is kept."
      : `A worker prunes what is older than ${counted(keepDays, "day")}, once a day.`,
  ];
  await print(`${json ? JSON.stringify(storage) : lines.join("\n")}\n`);
}
