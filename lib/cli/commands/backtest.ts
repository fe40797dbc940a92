import { Command, InvalidArgumentError, Option } from "commander";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { BACKTEST_DEFAULTS, MAX_RUNS, MAX_SEED, PEAK_SHARE_RANGE } from "@/lib/demand/backtest/vocabulary";
import {
  curveFault,
  MAX_CURVE_POINTS,
  MAX_DAYS_BEFORE,
  type BookingCurve,
} from "@/lib/demand/bookings/booking-curve";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { AIM_IDS } from "@/lib/rail/policy/aims";
import type { BacktestFlags } from "../actions/backtest-files";
import { addPlanningFlags } from "../flags/planning-flags";
import { fraction } from "../flags/settings-flags";
import { eventsFlag, serviceDate, wholeNumber } from "../flags/table-flags";
import { print, warn } from "../output/print";

function bookingCurve(text: string): BookingCurve {
  const points = text.split(",").map((point) => point.split(":").map((part) => part.trim()));
  if (points.length > MAX_CURVE_POINTS || points.some(({ length }) => length !== 2))
    throw new InvalidArgumentError(`Give up to ${MAX_CURVE_POINTS} points, such as 30:10%,7:50%,0:90%.`);
  const curve = points.map(([days, share]) => ({
    daysBefore: wholeNumber(MAX_DAYS_BEFORE)(days!),
    share: fraction(1)(share!),
  }));
  const fault = curveFault(curve);
  if (fault) throw new InvalidArgumentError(`${fault}.`);
  return curve;
}

export function backtestCommand(): Command {
  const { aim, order, runs, seed, leadDays } = BACKTEST_DEFAULTS;
  const command = new Command("backtest")
    .description("Replay past departures under every sales policy, and recommend one for each train")
    .addHelpText(
      "after",
      "\nExample:\n  railquota backtest --stops examples/stops.csv --demand examples/bookings.csv --from 2025-02-17",
    )
    .action(run);
  return addPlanningFlags(command, (own) =>
    own
      .requiredOption(
        "--from <date>",
        "the first date to replay; policies are chosen on earlier days",
        serviceDate,
      )
      .option("--to <date>", "the last date to replay", serviceDate)
      .addOption(new Option("--aim <aim>", "what the recommendation seeks").choices(AIM_IDS).default(aim))
      .addOption(
        new Option("--order <order>", "in which requests come").choices(BOOKING_ORDERS).default(order),
      )
      .addOption(
        new Option("--peak-share <share>", "seats as a share of each train's median peak load, such as 80%")
          .argParser(fraction(PEAK_SHARE_RANGE[1], PEAK_SHARE_RANGE[0]))
          .conflicts("seats"),
      )
      .option("--plan-once", "with as-booked: recommend only what needs no planning again")
      .addOption(eventsFlag())
      .option("--runs <n>", "replays of each departure", wholeNumber(MAX_RUNS, 1), runs)
      .option("--seed <n>", "for the order of requests", wholeNumber(MAX_SEED), seed)
      .option("--lead-days <n>", "plan this many days ahead", wholeNumber(MAX_DAYS_BEFORE, 1), leadDays)
      .option(
        "--booking-curve <points>",
        "the share booked by days before, such as 30:10%,7:50%,0:90%",
        bookingCurve,
      )
      .addOption(
        new Option("--rule <id>", "also test this rule, under the sales policy given").choices(RULE_IDS),
      )
      .addOption(
        new Option("--format <format>", "json adds every interval")
          .choices(["table", "json"])
          .default("table"),
      ),
  );
}

async function run({ format, ...flags }: BacktestFlags & { format: "table" | "json" }): Promise<void> {
  const [{ backtestFiles }, { backtestText }, { reportOfBacktest }] = await Promise.all([
    import("../actions/backtest-files"),
    import("../output/backtest-text"),
    import("@/lib/schemas/results/backtests"),
  ]);
  const result = await backtestFiles(flags);
  for (const note of result.notes) warn(note);
  await print(format === "json" ? `${JSON.stringify(reportOfBacktest(result))}\n` : backtestText(result));
}
