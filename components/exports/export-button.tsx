import { Download } from "lucide-react";
import { useState, type ReactNode } from "react";
import { csvFormatSchema, type ExportFormat } from "@/lib/schemas/exports";
import { download } from "../api/client";
import { useAction } from "../api/use-action";
import { Button } from "../ui/button";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Select } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { TextLink } from "../ui/text-link";
import { OneOf } from "../ui/toggles";
import { CsvFormatFields } from "./csv-format-fields";

export interface Subject {
  name: string;
  address: (format: Partial<ExportFormat>) => string;
}

const CONTENTS: Record<ExportFormat["file"], string> = {
  quotas:
    "Each station pair’s quota and ceiling, for a reservation system. It also needs the pool file, and any caps.",
  pool: "Each segment’s seats on sale, and those of them that no quota keeps.",
  caps: "The station pairs of each capped group. It is empty unless a group has a cap.",
  workbook: "A matrix of planned seats for each plan, and then all that the three CSV files hold.",
};

interface Props {
  subjects: Subject[];
  /** The address of the file that one click downloads. The choices then go behind More. */
  usual?: () => string;
  variant?: "primary";
  disabled?: boolean;
}

export function ExportButton({ subjects, usual, variant, disabled }: Props): ReactNode {
  // Kept while the dialog is closed, since a planner often downloads several in one format.
  const [format, setFormat] = useState<ExportFormat>({ ...csvFormatSchema.parse({}), file: "quotas" });
  const start = useAction(() => download(usual!()), { refresh: false });
  const look = usual ? { text: "More", label: "More downloads" } : { text: "Download", icon: Download };
  return (
    <>
      {usual && (
        <Button
          variant={variant}
          icon={Download}
          disabled={disabled}
          isBusy={start.isBusy}
          onClick={() => start.run()}
        >
          Download
        </Button>
      )}
      <DialogButton {...look} title="Download" disabled={disabled}>
        {(close) => <ExportForm subjects={subjects} format={format} onChange={setFormat} close={close} />}
      </DialogButton>
      <ErrorNotice error={start.error} />
    </>
  );
}

function ExportForm({
  subjects,
  format,
  onChange,
  close,
}: {
  subjects: Subject[];
  format: ExportFormat;
  onChange: (format: ExportFormat) => void;
  close: () => void;
}): ReactNode {
  const [subject, setSubject] = useState(0);
  // The usual columns are not named, so that the server adds any that the plans need.
  const columns =
    format.columns.join() === csvFormatSchema.parse({}).columns.join() ? undefined : format.columns;
  const start = useAction(() => download(subjects[subject]!.address({ ...format, columns })), {
    refresh: false,
    onDone: close,
  });
  return (
    <>
      <Select
        label="What"
        value={subject}
        options={subjects.map(({ name }, index) => [index, name])}
        onChange={setSubject}
      />
      <OneOf
        label="File"
        value={format.file}
        options={[
          ["quotas", "Quotas (CSV)"],
          ["pool", "Pool (CSV)"],
          ["caps", "Caps (CSV)"],
          ["workbook", "Matrix (XLSX)"],
        ]}
        onChange={(file) => onChange({ ...format, file })}
      />
      <p className="caption">
        {CONTENTS[format.file]} <TextLink href="/manual/quota-file">How to read it</TextLink>
      </p>
      {format.file !== "workbook" && (
        <CsvFormatFields
          format={format}
          hasColumns={format.file === "quotas"}
          onChange={(changes) => onChange({ ...format, ...changes })}
        />
      )}
      <DialogFooter error={start.error} onCancel={close}>
        <Button
          variant="primary"
          icon={Download}
          isBusy={start.isBusy}
          disabled={format.columns.length === 0}
          onClick={() => start.run()}
        >
          Download file
        </Button>
      </DialogFooter>
    </>
  );
}
