import { Command, Option } from "commander";
import { InputError } from "@/lib/errors";
import { wholeNumber } from "../flags/table-flags";
import { print } from "../output/print";

interface Flags {
  plan?: number;
  run?: number;
  dryRun?: boolean;
}

export function withdrawCommand(): Command {
  const id = wholeNumber(2 ** 31 - 1);
  return new Command("withdraw")
    .description("Take a plan out of force, or roll back a whole run to the plans that it replaced")
    .option("--plan <id>", "the plan to withdraw", id)
    .addOption(new Option("--run <id>", "the run to roll back").argParser(id).conflicts("plan"))
    .option("--dry-run", "say what would happen, and change nothing")
    .addHelpText("after", "\nExample:\n  railquota withdraw --run 1 --dry-run")
    .action(withdraw);
}

async function withdraw({ plan, run, dryRun }: Flags): Promise<void> {
  if ((plan ?? run) === undefined) throw new InputError("give --plan or --run");
  const [{ withDatabase }, { withdrawPlan }, { rollBackRun }] = await Promise.all([
    import("../input/with-database"),
    import("@/lib/server/plans/publish-plan"),
    import("@/lib/server/runs/roll-back-run"),
  ]);
  const { effects } = await withDatabase(() =>
    run === undefined ? withdrawPlan({ id: plan!, dryRun }) : rollBackRun({ id: run, dryRun }),
  );
  const done = run === undefined ? `Plan ${plan} is withdrawn.` : `Run ${run} is rolled back.`;
  await print(
    [...effects, dryRun ? "This was a dry run: nothing was changed." : done]
      .map((line) => `${line}\n`)
      .join(""),
  );
}
