import { useState, type KeyboardEvent, type ReactNode } from "react";

export interface CellActions {
  choose: (ticket: number) => void;
  move: (ticket: number, down: number, right: number) => void;
  edit: (ticket: number, text: string) => void;
  paste: (ticket: number, text: string) => boolean;
  /** Gives the cell the focus if the user came to it from within the matrix. */
  adopt: (input: HTMLInputElement | null) => void;
}

const STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Enter: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface Props {
  ticket: number;
  label: string;
  text: string;
  isEditable: boolean;
  actions: CellActions;
}

/** The one cell of a matrix that takes keys, as in a spreadsheet. */
export function ActiveCell({ ticket, label, text, isEditable, actions }: Props): ReactNode {
  const { adopt } = actions;
  const [draft, setDraft] = useState<string>();
  function commit(): void {
    if (draft !== undefined) actions.edit(ticket, draft.trim());
    setDraft(undefined);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") return setDraft(undefined);
    const step = STEPS[event.key];
    if (!step || (draft !== undefined && step[1] !== 0)) return;
    event.preventDefault();
    commit();

    actions.move(ticket, ...step);
  }
  return (
    <input
      ref={adopt}
      aria-label={label}
      inputMode="decimal"
      readOnly={!isEditable}
      value={draft ?? text}
      onChange={({ target }) => setDraft(target.value)}
      onFocus={({ target }) => target.select()}
      onBlur={commit}
      onKeyDown={onKeyDown}
      onPaste={(event) => {
        if (!actions.paste(ticket, event.clipboardData.getData("text"))) return;
        event.preventDefault();
        setDraft(undefined);
      }}
      className="outline-ink focus:outline-accent absolute inset-0 size-full scroll-mt-32 scroll-ml-48 bg-inherit px-1 [text-align:inherit] outline-2 -outline-offset-1 focus:outline-3"
    />
  );
}
