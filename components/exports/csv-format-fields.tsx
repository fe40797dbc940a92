import { Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { SEPARATOR_NAMES } from "@/lib/files/read-options";
import { QUOTA_COLUMNS } from "@/lib/files/write/quota-table";
import { csvFormatSchema, type CsvFormat } from "@/lib/schemas/exports";
import { capitalised } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import { Checkbox, Input, Select } from "../ui/field";
import { ErrorNotice } from "../ui/notice";

const PLAIN = { name: "Plain form", format: csvFormatSchema.parse({}) };
const keyOf = ({ columns, separator, decimal, byteOrderMark }: CsvFormat): string =>
  JSON.stringify([columns, separator, decimal, byteOrderMark]);

export function CsvFormatFields({
  format,
  hasColumns,
  onChange,
}: {
  format: CsvFormat;
  hasColumns: boolean;
  onChange: (changes: Partial<CsvFormat>) => void;
}): ReactNode {
  const presets = [...(useQuery("listPresets", {}).data?.items ?? []), PLAIN];
  const preset = presets.find((candidate) => keyOf(candidate.format) === keyOf(format));
  const [name, setName] = useState("");
  const save = useAction(() => call("savePreset", { name, format: csvFormatSchema.parse(format) }), {
    onDone: () => setName(""),
  });
  const remove = useAction(() => call("deletePreset", { name: preset!.name }));
  return (
    <>
      <div className="toolbar">
        <Select
          label="Preset"
          className="flex-1"
          value={preset}
          options={presets.map((item) => [item, item.name])}
          onChange={(chosen) => onChange(chosen!.format)}
        />
        {preset && preset !== PLAIN && (
          <Button icon={Trash2} label={`Delete the preset ${preset.name}`} onClick={() => remove.run()} />
        )}
      </div>
      {hasColumns && (
        <fieldset>
          <legend className="text-soft text-xs font-medium">Columns</legend>
          <div className="grid grid-cols-2 sm:grid-cols-3">
            {QUOTA_COLUMNS.map((column) => (
              <Checkbox
                key={column}
                label={column}
                checked={format.columns.includes(column)}
                onChange={() =>
                  onChange({
                    columns: QUOTA_COLUMNS.filter(
                      (other) => format.columns.includes(other) !== (other === column),
                    ),
                  })
                }
              />
            ))}
          </div>
        </fieldset>
      )}
      <div className="toolbar">
        <Select
          label="Separator"
          className="w-32"
          value={format.separator}
          options={SEPARATOR_NAMES.map((separator) => [separator, capitalised(separator)])}
          onChange={(separator) => onChange({ separator })}
        />
        <Select
          label="Decimal mark"
          className="w-28"
          value={format.decimal}
          options={[
            ["point", "Point"],
            ["comma", "Comma"],
          ]}
          onChange={(decimal) => onChange({ decimal })}
        />
        <Checkbox
          label="Byte-order mark, for Excel"
          checked={format.byteOrderMark}
          onChange={({ target }) => onChange({ byteOrderMark: target.checked })}
        />
      </div>
      {!preset && format.columns.length > 0 && (
        <div className="toolbar">
          <Input
            label="Name for this format"
            className="flex-1"
            maxLength={200}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
          <Button disabled={!name.trim()} isBusy={save.isBusy} onClick={() => save.run()}>
            {presets.some((item) => item.name === name.trim()) ? "Replace" : "Save"} preset
          </Button>
        </div>
      )}
      <ErrorNotice error={save.error ?? remove.error} />
    </>
  );
}
