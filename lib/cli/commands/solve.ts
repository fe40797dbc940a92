import { Command, Option } from "commander";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { solve } from "@/lib/files/problems/stated-problem";
import { answerProblemFile } from "../actions/answer-problem-file";

export function solveCommand(): Command {
  return new Command("solve")
    .description("Divide any goods among packages by a rule, and print the allocation as JSON")
    .argument("<file>", "a problem, or an array of problems, as JSON; - for standard input")
    .addOption(
      new Option("--rule <id>", "some need the file's speeds, weights or fares")
        .choices(RULE_IDS)
        .makeOptionMandatory(),
    )
    .option("--trace", "add the steps of the eating algorithm")
    .addHelpText("after", "\nExample:\n  railquota solve examples/pollutants.json --rule cp --trace")
    .action((file: string, { rule, trace }: { rule: RuleId; trace?: boolean }) =>
      answerProblemFile(file, (problem) => solve(problem, rule, { trace })),
    );
}
