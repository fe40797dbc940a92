import { Command, Option } from "commander";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import type { ForecastFlags } from "../actions/forecast-files";
import {
  addMatchingFlags,
  addReadingFlags,
  eventsFlag,
  seatsFlag,
  serviceDate,
  wholeNumber,
} from "../flags/table-flags";

export function forecastCommand(): Command {
  const command = new Command("forecast")
    .description("Print a demand file of forecasts, with the range that should hold four outcomes in five")
    .requiredOption("--demand <file>", "past sales, with dates; - for standard input")
    .requiredOption(
      "--from <date>",
      "the first day to forecast; only rows dated before it are used",
      serviceDate,
    )
    .option("--days <n>", "how many days to forecast", wholeNumber(MAX_FORECAST_DAYS, 1), 7)
    .addOption(eventsFlag())
    .option("--stops <file>", "stops and seats, to tell from a full segment that tickets sold out")
    .addOption(seatsFlag())
    .option("--accuracy", "print each method's error on the last weeks instead")
    .addOption(
      new Option("--corrected", "print past sales beside the demand behind them instead").conflicts(
        "accuracy",
      ),
    )
    .addHelpText(
      "after",
      "\nExample:\n  railquota forecast --demand examples/demand.csv --from 2025-03-10 --days 7 --events examples/events.csv",
    )
    .action(async (flags: ForecastFlags) => (await import("../actions/forecast-files")).forecastFiles(flags));
  return addMatchingFlags(addReadingFlags(command));
}
