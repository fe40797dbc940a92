import type { Finding, Question } from "@/lib/errors";
import type { ImportOptions } from "@/lib/files/read-options";
import type { Tally } from "@/lib/files/records/ledger";
import type { Effects } from "@/lib/schemas/results/edits";

export type ImportKind = NonNullable<ImportOptions["kind"]>;

/** How many of one sort of thing an import found new, changed, and already there. */
export class Change {
  same = 0;
  changed = 0;

  constructor(
    readonly what: string,
    public added = 0,
  ) {}

  /** Counts a value against the stored one, and tells whether it needs storing. */
  count<Value>(stored: Value | undefined, value: Value): boolean {
    this[stored === undefined ? "added" : stored === value ? "same" : "changed"] += 1;
    return stored !== value;
  }
}

export type ChangeCounts = Omit<Change, "count">;

export interface ImportRecord {
  changes: ChangeCounts[];
  tally?: Tally;
}

export interface Failure {
  message: string;
  findings: Finding[];
  questions: Question[];
}

export interface FileReport extends ImportRecord {
  /** The file's place in the request. */
  index: number;
  name: string;
  kind?: ImportKind;
  /** Null if nothing was stored. */
  importId: number | null;
  failure?: Failure;
}

/** Files are reported in the order read, up to the first that fails. Then nothing of any is stored. */
export interface ImportReport extends Effects {
  isSound: boolean;
  /** False too for a dry run, and for an import that would lose more than was accepted. */
  isStored: boolean;
  files: FileReport[];
}
