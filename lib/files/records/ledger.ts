import { entryOf } from "@/lib/collections";
import { InputError, type Finding, type Question } from "@/lib/errors";
import { counted } from "@/lib/text";

/** Why a sound row is not used. */
const SET_ASIDE = {
  total: "totals",
  remark: "remarks or repeated headers",
  filtered: "not among the rows to keep",
  "same-station": "start and end at one station",
  opposite: "run the opposite way, and no reverse train is known",
  closed: "a pair that the train does not sell",
  "unknown-station": "a station that is not known, or not on the train",
  "unknown-train": "a train or class that is not known",
  cancelled: "cancelled tickets",
  repeated: "repeat an earlier row",
  "no-seats": "coaches with no seats",
  "broken-trip": "trips that cannot be used",
  "not-chosen": "trips of routes or trains not chosen",
} as const;
export type SetAsideReason = keyof typeof SET_ASIDE;
export const SET_ASIDE_REASONS = Object.keys(SET_ASIDE) as SetAsideReason[];

/** A row that was not used: a fault, or one set aside. */
export interface ProblemRow extends Finding {
  outcome: "error" | "set aside";
  cells: readonly string[];
}

/** What became of a file's rows: read = used + bad + set aside. In a matrix, each filled cell is a row. */
export interface Tally {
  rowsRead: number;
  rowsUsed: number;
  rowsBad: number;
  setAside: { reason: SetAsideReason; rows: number; passengers: number; firstLine: number }[];
  /** Net passengers of the rows used, for demand. */
  passengers: number;
  /** The first faults. `onProblem` hears of all. */
  findings: Finding[];
  notes: string[];
  /** Ways out of the faults, and near matches that may deserve a look. */
  questions: Question[];
}

const MAX_FINDINGS = 1000;
const MAX_QUESTIONS = 60;

export class Ledger {
  rowsUsed = 0;
  passengers = 0;
  readonly notes = new Set<string>();
  private readonly questions = new Map<string, Question>();
  rowsBad = 0;
  private readonly findings: Finding[] = [];
  private readonly aside = new Map<SetAsideReason, Tally["setAside"][number]>();

  constructor(private readonly onProblem?: (row: ProblemRow) => void) {}

  reject(findings: Finding[], cells: readonly string[] = []): void {
    this.rowsBad += 1;
    for (const finding of findings) {
      if (this.findings.length < MAX_FINDINGS) this.findings.push(finding);
      this.onProblem?.({ ...finding, outcome: "error", cells });
    }
  }

  /** Raises a question once for each subject. */
  ask(subject: string, question: () => Question): void {
    if (this.questions.size < MAX_QUESTIONS) entryOf(this.questions, subject, question);
  }

  /** For a row that was counted as used, and is found wrong only beside others. */
  retract(finding: Finding): void {
    this.rowsUsed = Math.max(0, this.rowsUsed - 1);
    this.reject([finding]);
  }

  setAside(
    reason: SetAsideReason,
    line: number,
    cells: readonly string[],
    passengers = 0,
    cause: string = SET_ASIDE[reason],
  ): void {
    const entry = entryOf(this.aside, reason, () => ({ reason, rows: 0, passengers: 0, firstLine: line }));
    entry.rows += 1;
    entry.passengers += passengers;
    if (reason !== "filtered" && reason !== "not-chosen")
      this.onProblem?.({ line, cause, outcome: "set aside", cells });
  }

  tally(): Tally {
    const { rowsUsed, rowsBad, passengers } = this;
    const setAside = [...this.aside.values()];
    const rowsRead = setAside.reduce((total, { rows }) => total + rows, rowsUsed + rowsBad);
    const findings = this.findings.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    return {
      rowsRead,
      rowsUsed,
      rowsBad,
      setAside,
      passengers,
      findings,
      notes: [...this.notes],
      questions: [...this.questions.values()],
    };
  }

  /** A file is taken whole or not at all. */
  requireSound(): void {
    const { findings, setAside, questions } = this.tally();
    if (this.rowsBad > 0) {
      const listing = findings.length === MAX_FINDINGS ? ` The first ${MAX_FINDINGS} faults are listed.` : "";
      throw new InputError(`${counted(this.rowsBad, "row")} cannot be used, so none was.${listing}`, {
        findings,
        questions,
      });
    }
    if (this.rowsUsed === 0)
      throw new InputError(["there is no row to use", ...setAside.map(describeSetAside)].join(". "));
  }
}

export function describeSetAside({ reason, rows, passengers, firstLine }: Tally["setAside"][number]): string {
  const carrying = passengers === 0 ? "" : ` with ${counted(Number(passengers.toFixed(2)), "passenger")}`;
  return `${counted(rows, "row")}${carrying} set aside: ${SET_ASIDE[reason]} (first on line ${firstLine})`;
}
