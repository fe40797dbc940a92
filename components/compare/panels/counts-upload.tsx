import { useState, type ReactNode } from "react";
import { describeFinding } from "@/lib/errors";
import type { ImportOptions } from "@/lib/files/read-options";
import { describeSetAside } from "@/lib/files/records/ledger";
import { counted } from "@/lib/text";
import { ApiError, send, type InputOf, type OutputOf } from "../../api/client";
import { useAction } from "../../api/use-action";
import { withAnswer } from "../../import/draft";
import { Questions } from "../../import/questions";
import { Field } from "../../ui/field";
import { Loading } from "../../ui/loaded";
import { ErrorNotice, Notice } from "../../ui/notice";
import type { PanelProps } from "./panel-props";

const SHOWN_FINDINGS = 8;

interface Props extends Pick<PanelProps, "train" | "view"> {
  what: InputOf<"readCounts">["what"];
  label: string;
  onRead: (counts: number[], fileName: string) => unknown;
}

/** Reads a figure for each ticket from any table that demand could come in. */
export function CountsUpload({ train, view, what, label, onRead }: Props): ReactNode {
  const [chosen, setChosen] = useState<{
    file: File;
    options: ImportOptions;
    tally?: OutputOf<"readCounts">["tally"];
  }>();
  const read = useAction(async (file: File, options: ImportOptions) => {
    setChosen({ file, options });
    const { counts, tally } = await send(
      "readCounts",
      { trainId: train.id, class: view.class, what, name: file.name, options },
      file,
    );
    await onRead(counts, file.name);
    setChosen({ file, options, tally });
  });
  const { findings = [], questions = [] } = read.error instanceof ApiError ? read.error.body : {};
  return (
    <>
      <Field
        label={label}
        hint="A table or matrix by origin and destination, as CSV or a spreadsheet. A pair that it lacks counts as 0."
      >
        {(control) => (
          <input
            {...control}
            type="file"
            className="file:border-edge file:bg-card file:mr-3 file:h-8 file:rounded-md file:border file:px-3 file:font-medium"
            onChange={({ target: { files } }) => files?.[0] && read.run(files[0], {})}
          />
        )}
      </Field>
      {read.isBusy && <Loading>Reading…</Loading>}
      {(questions.length === 0 || findings.length > 0) && (
        <ErrorNotice
          error={
            read.error &&
            [
              read.error.message,
              ...findings.slice(0, SHOWN_FINDINGS).map((finding) => `${describeFinding(finding)}.`),
            ].join(" ")
          }
        />
      )}
      <Questions
        questions={questions}
        onAnswer={(answer) => read.run(chosen!.file, withAnswer(chosen!.options, answer))}
      />
      {chosen?.tally && (
        <Notice tone="good">
          {[
            `${counted(chosen.tally.rowsUsed, "row")} used`,
            ...chosen.tally.setAside.map(describeSetAside),
            ...chosen.tally.notes,
          ].join(". ")}
        </Notice>
      )}
    </>
  );
}
