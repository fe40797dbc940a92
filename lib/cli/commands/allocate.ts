import { Command, Option } from "commander";
import { RULE_IDS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { CONTROL_TABLES } from "@/lib/files/write/control-tables";
import { ruleQuotas } from "@/lib/files/write/quota-table";
import { NO_SPREAD_NOTE } from "@/lib/rail/allocate/risk";
import { describeFloorMisses } from "@/lib/rail/explain/describe-quota";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { addPlanningFlags, type PlanningFlags } from "../flags/planning-flags";
import { print } from "../output/print";

type Flags = PlanningFlags & { rule: RuleId; exact?: boolean; pool?: boolean; caps?: boolean };

/** Simulating a sale takes far longer than planning it, so only the first trains are checked against first come. */
const SIMULATED_TRAINS = 3;

export function allocateCommand(): Command {
  const command = new Command("allocate")
    .description("Print quotas for every train in a stops file, planned on its mean demand or on one date")
    .addHelpText(
      "after",
      "\nExample:\n  railquota allocate --stops examples/stops.csv --demand examples/demand.csv --rule cea",
    )
    .action(run);
  return addPlanningFlags(command, (own) =>
    own
      .addOption(new Option("--rule <id>", "how to divide the seats").choices(RULE_IDS).makeOptionMandatory())
      .option("--coaches <file>", "coaches, from which the seats follow")
      .option("--exact", "print the rule's result with neither demand nor quotas rounded")
      .addOption(
        new Option("--pool", "print each segment's pool and seats on sale instead").conflicts("exact"),
      )
      .addOption(new Option("--caps", "print the tickets of each capped group instead").conflicts("pool")),
  );
}

async function run({ rule, exact, pool, caps, ...flags }: Flags): Promise<void> {
  const [
    { columnsFor, inputsOf, loadDepartures, onDeparture },
    { planningOf },
    { allocate },
    { toCsv },
    { warningFor },
    { controlsOf },
    { tripCurves },
  ] = await Promise.all([
    import("../input/load-departures"),
    import("@/lib/rail/allocate/planning"),
    import("@/lib/rail/allocate/allocate"),
    import("@/lib/files/write/csv"),
    import("@/lib/demand/sales/against-first-come"),
    import("@/lib/rail/controls/controls"),
    import("@/lib/demand/bookings/trip-curves"),
  ]);
  const { header, rows } = CONTROL_TABLES[pool ? "pool" : caps ? "caps" : "quotas"];
  const departures = await loadDepartures(flags);
  const columns = columnsFor(departures);
  // Nothing is printed until every train is planned, so that a failure cannot leave part of a quota file.
  const parts = [toCsv([header([], columns)])];
  for (const [index, departure] of departures.entries()) {
    const sheet = await onDeparture(departure, async () => {
      const planning = planningOf(inputsOf(departure), departure.terms, { whole: !exact });
      if (RULES[rule].weighsRisk && !planning.variance) planning.notes.push(NO_SPREAD_NOTE);
      const allocation = await allocate(planning, rule, { whole: !exact });
      const missed = describeFloorMisses(planning, allocation);
      if (missed) planning.notes.push(missed);
      const warning =
        !exact &&
        index < SIMULATED_TRAINS &&
        warningFor(
          planning,
          controlsOf(planning, allocation),
          tripCurves(planning.stops, ticketsOf(planning.stops), []),
        );
      if (warning) planning.notes.push(`${warning} Try --release-days 1, or \`railquota control\`.`);
      return { ...departure, ...planning, outcomes: [ruleQuotas(planning, allocation)] };
    });
    parts.push(toCsv(rows(sheet, columns)));
  }
  for (const part of parts) await print(part);
}
