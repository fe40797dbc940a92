import { useMemo, useState, type ReactNode } from "react";
import { messageOf } from "@/lib/errors";
import { parseNumber } from "@/lib/files/values/numbers";
import { ticketName, type Stop, type Ticket } from "@/lib/rail/network/line";
import { counted, quoted } from "@/lib/text";
import { useAction } from "../api/use-action";
import { Button } from "../ui/button";
import { ErrorNotice, Notice, type Tone } from "../ui/notice";
import { useLeaveWarning } from "../ui/use-leave-warning";
import { Matrix } from "./matrix";
import type { MatrixLayout } from "./matrix-layout";
import { pasteBlock } from "./paste-block";
import { decimalMarkOf } from "./pasted-cells";

import type { KeyboardEvent } from "react";

interface Props {
  /** Such as "fares". */
  noun: string;
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  /** By ticket; null is blank. */
  stored: readonly (number | null)[];
  onSave: (values: (number | null)[]) => Promise<unknown>;
}

const PLAIN = new Intl.NumberFormat("en", { useGrouping: false, maximumFractionDigits: 4 });

/** Figures by ticket, typed or pasted, and saved together. */
export function MatrixEditor({ noun, stops, tickets, stored, onSave }: Props): ReactNode {
  // Each step holds all the edits so far, so undoing one is dropping it.
  const [steps, setSteps] = useState([new Map<number, number | null>()]);
  const edits = steps.at(-1)!;
  const setEdits = (next: typeof edits): void => setSteps([...steps, next]);
  const [chosen, setChosen] = useState(0);
  const [note, setNote] = useState<{ tone: Tone; text: string }>();
  const values = useMemo(
    () => stored.map((value, ticket) => (edits.has(ticket) ? edits.get(ticket)! : value)),
    [stored, edits],
  );
  const cells = useMemo(
    () =>
      values.map((value, ticket) => ({
        text: value === null ? "" : PLAIN.format(value),
        isMarked: value !== stored[ticket],
      })),
    [values, stored],
  );
  const changes = cells.filter(({ isMarked }) => isMarked).length;
  useLeaveWarning(changes > 0);

  function settle(text?: string): void {
    setSteps([new Map()]);
    setNote(text ? { tone: "good", text } : undefined);
  }
  const save = useAction(() => onSave(values), {
    onDone: () => settle(`The ${noun} are saved. The Import page can undo this.`),
  });

  function edit(ticket: number, text: string): void {
    const value = text === "" ? null : parseNumber(text, decimalMarkOf([text], "point"), "money");
    if (value === undefined || (value ?? 0) < 0)
      return setNote({
        tone: "bad",
        text: `${ticketName(stops, tickets[ticket]!)}: ${quoted(text)} is not a number from 0 up.`,
      });
    setEdits(new Map(edits).set(ticket, value));
    setNote(undefined);
  }
  function paste(ticket: number, text: string, layout: MatrixLayout): void {
    try {
      const { values: pasted, outside, isByName } = pasteBlock(text, stops, layout, ticket);
      setEdits(new Map([...edits, ...pasted]));
      const leftOut =
        outside > 0
          ? ` Left out: ${counted(outside, "figure")} for pairs that this train does not sell.`
          : "";
      setNote({
        tone: outside > 0 ? "warn" : "info",
        text: `Pasted ${counted(pasted.size, "cell")}${isByName ? " by station name, with origins in rows" : ""}.${leftOut}`,
      });
    } catch (error) {
      setNote({ tone: "bad", text: messageOf(error) });
    }
  }

  function undo(event: KeyboardEvent<HTMLElement>): void {
    if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || steps.length === 1) return;
    // While a cell is being typed in, the key is the browser's.
    if ((event.target as HTMLInputElement).value !== cells[chosen]!.text) return;
    event.preventDefault();
    setSteps(steps.slice(0, -1));
    setNote(undefined);
  }

  return (
    <>
      {" "}
      <div onKeyDown={undo}>
        <Matrix
          amounts={noun === "fares" ? undefined : values}
          label={`Matrix of ${noun}`}
          stops={stops}
          tickets={tickets}
          cells={cells}
          chosen={chosen}
          onChoose={setChosen}
          onEdit={edit}
          onPaste={paste}
        />
      </div>
      {note && <Notice tone={note.tone}>{note.text}</Notice>}
      <ErrorNotice error={save.error} />
      <div className="toolbar items-center">
        <Button variant="primary" needs="planner" isBusy={save.isBusy} onClick={() => save.run()}>
          Save {noun}
        </Button>
        {changes > 0 && <Button onClick={() => settle()}>Discard {counted(changes, "change")}</Button>}
        <span className="caption">
          Type in a cell, or paste a block from a spreadsheet, with or without its station names. Ctrl+Z
          undoes.{" "}
        </span>
      </div>
    </>
  );
}
