import { Command, InvalidArgumentError, Option } from "commander";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { LONGEST_WINDOW_MINUTES, USUAL_WINDOW_MINUTES } from "@/lib/rail/railway/neighbours";
import type { NetworkFlags } from "../actions/survey-files";
import { addPlanningFlags } from "../flags/planning-flags";
import { pairs } from "../flags/table-flags";

function windowMinutes(text: string): number {
  const [, hours, minutes] =
    /^(?=.)(?:(\d+(?:\.\d+)?) ?h)? ?(?:(\d+) ?m(?:in)?)?$/i.exec(text === "0" ? "0m" : text) ?? [];
  const total = Math.round(60 * Number(hours ?? 0) + Number(minutes ?? 0));
  if ((hours ?? minutes) === undefined || total > LONGEST_WINDOW_MINUTES)
    throw new InvalidArgumentError("Give a time of up to 24 hours, such as 2h, 90m or 1h30m.");
  return total;
}

export function networkCommand(): Command {
  const command = new Command("network")
    .description(
      "Print who is refused on a date over all trains, and how many of them other trains have room for",
    )
    .addHelpText(
      "after",
      "\nExample:\n  railquota network --stops examples/network/stops.csv --demand examples/network/demand.csv --date 2025-03-05 --by pair",
    )
    .action(async (flags: NetworkFlags) => (await import("../actions/survey-files")).surveyFiles(flags));
  return addPlanningFlags(command, (own) =>
    own
      .addOption(
        new Option("--by <row>", "a row for each station pair, or each boarding station")
          .choices(["pair", "station"])
          .default("pair"),
      )
      .addOption(
        new Option("--rule <id>", "trains carry its quotas, in place of selling first come").choices(
          RULE_IDS,
        ),
      )
      .addOption(
        new Option("--within <time>", "how much earlier or later another train may be")
          .argParser(windowMinutes)
          .default(USUAL_WINDOW_MINUTES, "2h"),
      )
      .option("--city <station=city>", "stations of one city count as one; repeatable", pairs),
  );
}
