import { Command, Option } from "commander";
import { DECIMAL_MARKS, SEPARATOR_NAMES } from "@/lib/files/read-options";
import { CONTROL_FILES } from "@/lib/files/write/control-tables";
import { SEAT_FILES } from "@/lib/files/write/seat-tables";
import { PLAN_STATUSES } from "@/lib/schemas/plan-statuses";
import type { ExportFlags } from "../actions/run-export";
import { wholeNumber } from "../flags/table-flags";

const id = wholeNumber(2 ** 31 - 1);

export function exportCommand(): Command {
  return new Command("export")
    .description("Print saved plans as one file. With no --run, --plan or --status, those in force")
    .option("--run <id>", "the plans of one run", id)
    .option("--plan <id>", "one plan; repeatable", (text, earlier: number[] = []) => [...earlier, id(text)])
    .option("--train <name>", "only this train")
    .option("--from <date>", "only from this date")
    .option("--to <date>", "only up to this date")
    .addOption(new Option("--status <status>", "only plans in this state").choices(PLAN_STATUSES))
    .addOption(
      new Option(
        "--file <kind>",
        "quotas (default), the pool and seats on sale, caps on groups, the seat chart, the seats that it lacks, or an XLSX workbook",
      ).choices([...CONTROL_FILES, ...SEAT_FILES, "workbook"]),
    )
    .option("--preset <name>", "a saved CSV format; the flags below override it")
    .option("--columns <list>", "such as train,date,origin_code,destination_code,quota", (text) =>
      text.split(","),
    )
    .addOption(new Option("--separator <name>", "between cells").choices(SEPARATOR_NAMES))
    .addOption(new Option("--decimal <mark>", "in numbers").choices(DECIMAL_MARKS))
    .option("--byte-order-mark", "makes Excel read the file as UTF-8")
    .option("--output <file>", "write here, whole or not at all, instead of printing")
    .addHelpText(
      "after",
      "\nExample:\n  railquota export --columns train,date,origin_code,destination_code,quota",
    )
    .action(async (flags: ExportFlags) => (await import("../actions/run-export")).runExport(flags));
}
