import { Command, Option } from "commander";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { poolRows, POOL_HEADER, quotaHeader, quotaRows } from "@/lib/files/write/quota-table";
import { runRule } from "@/lib/rail/allocate";
import { compareRules } from "@/lib/rail/compare-rules";
import { print, reportTally, warn } from "./output";
import { sourceAt } from "./source";
import {
  addMatchingFlags,
  addReadingFlags,
  seatsFlag,
  toImportOptions,
  type TableFlags,
} from "./table-flags";

type Flags = TableFlags & {
  stops: string;
  demand: string;
  fares?: string;
  rule: RuleId;
  exact?: boolean;
  pool?: boolean;
};

export function allocateCommand(): Command {
  const command = new Command("allocate")
    .description("Print quotas for every train in a stops file, planned on its mean demand or on one date")
    .requiredOption("--stops <file>", "stops in running order")
    .requiredOption("--demand <file>", "passengers by origin and destination")
    .addOption(new Option("--rule <id>", "how to divide the seats").choices(RULE_IDS).makeOptionMandatory())
    .option("--fares <file>", "fares by origin and destination")
    .addOption(seatsFlag())
    .option("--exact", "print the rule's result with neither demand nor quotas rounded")
    .addOption(new Option("--pool", "print each segment's unallocated seats instead").conflicts("exact"))
    .addHelpText(
      "after",
      "\nExample:\n  railquota allocate --stops examples/stops.csv --demand examples/demand.csv --rule cea",
    )
    .action(run);
  return addMatchingFlags(addReadingFlags(command));
}

async function run({ stops, demand, fares, rule, exact, pool, ...flags }: Flags): Promise<void> {
  const [{ readDepartures }, { toCsv }] = await Promise.all([
    import("@/lib/files/read-departures"),
    import("@/lib/files/write/csv"),
  ]);
  const files = {
    stops: await sourceAt(stops),
    demand: await sourceAt(demand),
    fares: fares === undefined ? undefined : await sourceAt(fares),
  };
  const departures = await readDepartures(files, toImportOptions(flags), ({ name }, tally) =>
    reportTally(name, tally),
  );
  for (const train of unique(
    departures.filter(({ dates }) => dates.length === 0).map(({ train }) => train),
  )) {
    warn(`Train ${train} has no demand${flags.date ? ` on ${flags.date}` : ""}, so its quotas are 0.`);
  }

  await print(toCsv([pool ? POOL_HEADER : quotaHeader([rule])]));
  for (const departure of departures) {
    const date = flags.date ?? (departure.dates.length === 1 ? (departure.dates[0] ?? "") : "");
    const sheet = { ...departure, ...compareRules(departure, [rule]), date };
    if (exact) sheet.outcomes[0]!.quotas = runRule(rule, sheet.seats, sheet.tickets, sheet.demand).allocation;
    await print(toCsv(pool ? poolRows(sheet) : quotaRows(sheet)));
  }
}
