import { Command, Option } from "commander";
import { solve, SOLVE_RULE_IDS, type SolveRuleId } from "@/lib/claims/solve";
import { answerProblemFile } from "./answer-problem-file";

export function solveCommand(): Command {
  return new Command("solve")
    .description("Divide any goods among packages by a rule, and print the allocation as JSON")
    .argument("<file>", "a problem, or an array of problems, as JSON; - for standard input")
    .addOption(
      new Option("--rule <id>", "eating uses the file's own speeds")
        .choices(SOLVE_RULE_IDS)
        .makeOptionMandatory(),
    )
    .option("--trace", "add the steps of the eating algorithm")
    .addHelpText("after", "\nExample:\n  railquota solve examples/pollutants.json --rule cp --trace")
    .action((file: string, { rule, trace }: { rule: SolveRuleId; trace?: boolean }) =>
      answerProblemFile(file, (problem) => solve(problem, rule, { trace })),
    );
}
