import { useMemo, useState, type KeyboardEvent, type ReactNode } from "react";
import { indexesWhere } from "@/lib/collections";
import { messageOf } from "@/lib/errors";
import { parseNumber } from "@/lib/files/values/numbers";
import { ticketName, type Stop, type Ticket } from "@/lib/rail/network/line";
import { stationPair } from "@/lib/rail/network/tickets";
import type { Losses } from "@/lib/schemas/edits";
import { counted, quoted } from "@/lib/text";
import { ApiError } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll } from "../api/use-query";
import { useLossQuestion } from "../edits/use-loss-question";
import { Button } from "../ui/button";
import { ErrorNotice, Notice, type Tone } from "../ui/notice";
import { Matrix } from "./matrix";
import type { MatrixLayout } from "./matrix-layout";
import { pasteBlock } from "./paste-block";
import { decimalMarkOf } from "./pasted-cells";
import type { MatrixDrafts, TypedCell } from "./use-matrix-drafts";

interface Props {
  /** Such as "fares". */
  noun: string;
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  /** By ticket; null is blank. */
  stored: readonly (number | null)[];
  drafts: MatrixDrafts;
  onSave: (cells: TypedCell[], acceptLosses: Partial<Losses>) => Promise<unknown>;
}

const PLAIN = new Intl.NumberFormat("en", { useGrouping: false, maximumFractionDigits: 4 });

/** Figures by ticket, typed or pasted, and saved together. Only the cells that were changed are sent. */
export function MatrixEditor({ noun, stops, tickets, stored, drafts, onSave }: Props): ReactNode {
  const [chosen, setChosen] = useState(0);
  const [note, setNote] = useState<{ tone: Tone; text: string }>();
  const [hasSeenOthers, setSeenOthers] = useState(false);
  const pairs = useMemo(() => tickets.map((ticket) => stationPair(stops, ticket)), [stops, tickets]);
  const typed = drafts.cells;
  const values = useMemo(
    () =>
      stored.map((value, ticket) => (typed.has(pairs[ticket]!) ? typed.get(pairs[ticket]!)!.value : value)),
    [stored, typed, pairs],
  );
  const cells = useMemo(
    () =>
      values.map((value, ticket) => ({
        text: value === null ? "" : PLAIN.format(value),
        isMarked: value !== stored[ticket],
      })),
    [values, stored],
  );
  const changed = indexesWhere(cells, ({ isMarked }) => isMarked);

  function type(entries: Iterable<readonly [ticket: number, value: number | null]>): void {
    const next = new Map(typed);
    for (const [ticket, value] of entries) {
      const [pair, { from, to }] = [pairs[ticket]!, tickets[ticket]!];
      const cell = typed.get(pair) ?? {
        origin: stops[from]!.station,
        destination: stops[to]!.station,
        was: stored[ticket]!,
      };
      if (value === stored[ticket]) next.delete(pair);
      else next.set(pair, { ...cell, value });
    }
    drafts.set(next);
  }
  function settle(text?: string): void {
    drafts.discard();
    setSeenOthers(false);
    setNote(text ? { tone: "good", text } : undefined);
  }
  const question = useLossQuestion("Save anyway");
  async function send(): Promise<boolean> {
    setNote(undefined);
    const sent = changed.map((ticket) => ({
      ...typed.get(pairs[ticket]!)!,
      ...(hasSeenOthers && { was: stored[ticket]! }),
    }));
    try {
      return await question.send((acceptLosses) => onSave(sent, acceptLosses));
    } catch (error) {
      await refreshAll();
      if (!(error instanceof ApiError && error.body.fields && error.body.code === "conflict")) throw error;
      setSeenOthers(true);
      throw new Error(`${error.message} What you typed is still here. Save again to put it in their place.`, {
        cause: error,
      });
    }
  }
  const save = useAction(send, {
    onDone: (isSaved) =>
      isSaved ? settle(`The ${noun} are saved. The Import page can undo this.`) : undefined,
  });

  function edit(ticket: number, text: string): void {
    const value = text === "" ? null : parseNumber(text, decimalMarkOf([text], "point"), "money");
    if (value === undefined || (value ?? 0) < 0)
      return setNote({
        tone: "bad",
        text: `${ticketName(stops, tickets[ticket]!)}: ${quoted(text)} is not a number from 0 up.`,
      });
    type([[ticket, value]]);
    setNote(undefined);
  }
  function paste(ticket: number, text: string, layout: MatrixLayout): void {
    try {
      const { values: pasted, outside, isByName } = pasteBlock(text, stops, layout, ticket);
      type(pasted);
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
    if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || !drafts.canUndo) return;
    // While a cell is being typed in, the key is the browser's.
    if ((event.target as HTMLInputElement).value !== cells[chosen]!.text) return;
    event.preventDefault();
    drafts.undo();
    setNote(undefined);
  }

  return (
    <>
      {drafts.elsewhere.map(({ label, show, cells: others }) => (
        <Notice
          key={label}
          tone="warn"
          actions={
            <>
              <Button onClick={show}>Show</Button>
              <Button
                onClick={() => {
                  type(
                    pairs.flatMap((pair, ticket) =>
                      others.has(pair) ? [[ticket, others.get(pair)!.value] as const] : [],
                    ),
                  );
                  drafts.discard(label);
                }}
              >
                Move here
              </Button>
            </>
          }
        >
          {counted(others.size, "figure")} that you typed for {label} {others.size === 1 ? "is" : "are"} not
          saved.
        </Notice>
      ))}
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
      {question.dialog}
      {note && <Notice tone={note.tone}>{note.text}</Notice>}
      <ErrorNotice error={changed.length > 0 ? save.error : undefined} />
      <div className="toolbar items-center">
        <Button
          variant="primary"
          needs="planner"
          isBusy={save.isBusy}
          onClick={() =>
            changed.length > 0
              ? save.run()
              : setNote({ tone: "info", text: "No cell has been changed, so there is nothing to save." })
          }
        >
          Save {noun}
        </Button>
        {changed.length > 0 && (
          <Button onClick={() => settle()}>Discard {counted(changed.length, "change")}</Button>
        )}
        <span className="caption">
          Type in a cell, or paste a block from a spreadsheet, with or without its station names. Ctrl+Z
          undoes.
        </span>
      </div>
    </>
  );
}
