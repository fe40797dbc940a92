import { once } from "node:events";
import { describeFinding, InputError, messageOf, type Question } from "@/lib/errors";
import { describeSetAside, type SetAsideReason, type Tally } from "@/lib/files/records/ledger";
import { counted, firstFew, trainAndClass } from "@/lib/text";

export async function print(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function warn(line: string): void {
  process.stderr.write(`${line}\n`);
}

const MOST_CHOICES = 40;

function describeQuestion({ flag, choices }: Question): string {
  const labels = firstFew(
    choices.map(({ label }) => label),
    MOST_CHOICES,
    (rest) => `and ${rest} more`,
  );
  return `Use ${flag}${labels.length > 0 ? `. Choices: ${labels.join("; ")}` : ""}`;
}

/**
 * Says what was guessed and what was left out. A file that was read plainly gets no word, nor does one that lost
 * only the rows that the user `asked` to leave out.
 */
export function reportTally(
  name: string,
  { rowsRead, rowsUsed, setAside, notes, questions }: Tally,
  asked: SetAsideReason[] = ["filtered"],
): void {
  for (const note of notes) warn(`${name}: ${note}`);
  for (const question of questions) warn(`${name}: ${question.text} ${describeQuestion(question)}`);
  if (setAside.every(({ reason }) => asked.includes(reason))) return;
  warn(`${name}: ${counted(rowsRead, "row")} read, ${rowsUsed.toLocaleString("en-GB")} used`);
  for (const entry of setAside) warn(`${name}: ${describeSetAside(entry)}`);
}

/** Explains a failure, and gives the exit code for it. */
export function reportFailure(error: unknown): number {
  warn(`error: ${messageOf(error)}`);
  if (!(error instanceof InputError)) {
    if (process.env.RAILQUOTA_DEBUG) console.error(error);
    return 1;
  }
  const { findings = [], questions = [] } = error.details;
  for (const finding of findings) warn(`  ${describeFinding(finding)}`);
  for (const question of questions)
    warn(`${error.message.includes(question.text) ? "" : `${question.text} `}${describeQuestion(question)}`);
  return 2;
}

export function departureName({ train, className }: { train: string; className: string }): string {
  return trainAndClass(train && `Train ${train}`, className);
}
