import { useState } from "react";
import { useLeaveWarning } from "../ui/use-leave-warning";

/** A typed figure, and the one that was stored when it was typed. Null is blank. */
export interface TypedCell {
  origin: string;
  destination: string;
  value: number | null;
  was: number | null;
}

/** By station pair. */
export type TypedCells = ReadonlyMap<string, TypedCell>;

/** One matrix of a screen, such as a class's day. */
export interface Sheet {
  /** Tells it from the screen's others, such as "First, 7 Mar 2025". */
  label: string;
  show: () => void;
}

export interface MatrixDrafts {
  cells: TypedCells;
  /** Those that were typed for the screen's other matrices. */
  elsewhere: (Sheet & { cells: TypedCells })[];
  canUndo: boolean;
  set: (cells: TypedCells) => void;
  undo: () => void;
  discard: (label?: string) => void;
}

const NO_CELLS: TypedCells = new Map();

/** What has been typed and not saved. It is kept while the screen shows another date or class. */
export function useMatrixDrafts(sheet: Sheet): MatrixDrafts {
  // Each step holds all of a matrix's typed cells so far, so undoing one is dropping it.
  const [drafts, setDrafts] = useState(new Map<string, Sheet & { steps: TypedCells[] }>());
  const steps = drafts.get(sheet.label)?.steps ?? [];
  const setSteps = (next: TypedCells[]): void =>
    setDrafts((all) => new Map(all).set(sheet.label, { ...sheet, steps: next }));
  const unsaved = [...drafts.values()]
    .map((draft) => ({ ...draft, cells: draft.steps.at(-1) ?? NO_CELLS }))
    .filter(({ cells }) => cells.size > 0);
  useLeaveWarning(unsaved.length > 0);
  return {
    cells: steps.at(-1) ?? NO_CELLS,
    elsewhere: unsaved.filter(({ label }) => label !== sheet.label),
    canUndo: steps.length > 0,
    set: (cells) => setSteps([...steps, cells]),
    undo: () => setSteps(steps.slice(0, -1)),
    discard: (gone = sheet.label) =>
      setDrafts((all) => new Map([...all].filter(([label]) => label !== gone))),
  };
}
