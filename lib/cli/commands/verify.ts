import { Command } from "commander";
import { verify } from "@/lib/claims/verify";
import { answerProblemFile } from "../actions/answer-problem-file";

export function verifyCommand(): Command {
  return new Command("verify")
    .description("Check that an allocation is feasible and efficient, and print the verdict as JSON")
    .argument("<file>", "a problem with an allocation, or an array of them, as JSON; - for standard input")
    .addHelpText("after", "\nExample:\n  railquota verify examples/paper.json")
    .action((file: string) => answerProblemFile(file, verify));
}
