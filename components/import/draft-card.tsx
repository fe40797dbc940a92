import { RotateCcw, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { sizeInWords } from "@/lib/files/limits";
import type { ImportOptions } from "@/lib/files/read-options";
import type { FileReport } from "@/lib/server/import-log/report";
import type { Preview } from "@/lib/server/imports/preview-file";
import { useJob } from "../api/use-job";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Disclosure } from "../ui/disclosure";
import { Loading } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { KIND_LABELS, withAnswer, type Draft } from "./draft";
import { FeedChoice } from "./feed-choice";
import { describeRows, FileOutcome } from "./file-outcome";
import { PreviewTables } from "./preview-tables";
import { Questions } from "./questions";
import { TableOptions } from "./table-options";
import { withoutFlags } from "./without-flags";

interface Props {
  draft: Draft;
  report: FileReport | undefined;
  onChange: (changes: Partial<Draft>) => void;
  onRemove: () => void;
}

export function DraftCard({ draft, report, onChange, onRemove }: Props): ReactNode {
  const { name, size, sent, upload, options, recalledFrom } = draft;
  const [preview, setPreview] = useState<Preview>();
  // What a feed holds does not depend on what is chosen from it.
  const job = useJob<Preview>("startPreview", upload && !preview?.feed ? { upload, options } : null, {
    onDone(result) {
      setPreview(result);
      if (recalledFrom === undefined)
        onChange({
          recalledFrom: result.remembered?.fileName ?? null,
          options: result.remembered?.options ?? {},
        });
    },
  });
  const setOptions = (changes: ImportOptions): void => onChange({ options: { ...options, ...changes } });
  const questions = report
    ? (report.failure?.questions ?? report.tally?.questions ?? [])
    : (job.result?.questions ?? []);
  const details = preview && (
    <>
      <PreviewTables preview={preview} />
      <TableOptions preview={preview} options={options} onChange={setOptions} />
    </>
  );
  const tally = report?.tally;
  const isSure =
    tally &&
    !report.failure &&
    questions.length === 0 &&
    tally.notes.length + tally.setAside.length === 0 &&
    report.changes.every(({ changed }) => changed === 0);
  // It stays folded until the trial is back, so that no option vanishes under the pointer.
  const seemsSure = report ? isSure : preview && !preview.failure && questions.length === 0;
  const isFolded = seemsSure && !preview?.feed && Object.keys(options).length === 0;

  return (
    <Card
      title={name}
      about={[
        preview?.kind && KIND_LABELS[preview.kind],
        sizeInWords(size),
        preview?.format?.encoding,
        preview?.format?.sheet && `sheet ${preview.format.sheet}`,
      ]
        .filter(Boolean)
        .join(" · ")}
      actions={
        <>
          {Object.keys(options).length > 0 && (
            <Button
              variant="quiet"
              icon={RotateCcw}
              onClick={() => onChange({ options: {}, recalledFrom: null })}
            >
              Clear my choices
            </Button>
          )}
          <Button icon={X} label={`Leave out ${name}`} onClick={onRemove} />
        </>
      }
    >
      <ErrorNotice
        error={
          draft.error ??
          job.error ??
          (report ? undefined : withoutFlags(job.result?.failure?.message ?? "") || undefined)
        }
      />
      {!upload && !draft.error && <Progress label="Uploading" share={sent} />}
      {!preview && job.isRunning && <Loading>Reading…</Loading>}
      {recalledFrom && <Notice>This file is read with the choices that you made for {recalledFrom}.</Notice>}
      {preview?.feed ? (
        <FeedChoice feed={preview.feed} options={options} onChange={setOptions} />
      ) : isFolded ? (
        <Disclosure
          summary={
            report ? `${describeRows(report)}. See how, or change it` : "See how it is read, or change that"
          }
        >
          {details} {report && <FileOutcome report={report} upload={upload!} />}{" "}
        </Disclosure>
      ) : (
        details
      )}
      <Questions
        questions={questions}
        onAnswer={(answer) => onChange({ options: withAnswer(options, answer) })}
      />
      {report && !isFolded && <FileOutcome report={report} upload={upload!} />}{" "}
    </Card>
  );
}
