import type { ReactNode } from "react";
import { FIELD_LABELS, holdsSales, TABLE_KINDS, TABLES, type TableKind } from "@/lib/files/fields";
import { columnName } from "@/lib/files/layout/layout";
import { ENCODINGS, NO_COLUMN, SEPARATOR_NAMES, type ImportOptions } from "@/lib/files/read-options";
import { MAX_SEATS } from "@/lib/rail/network/line";
import type { Preview } from "@/lib/server/imports/preview-file";
import { capitalised } from "@/lib/text";
import { Disclosure } from "../ui/disclosure";
import { Checkbox, DateInput, NumberInput, Select, SettledInput, type Options } from "../ui/field";
import { KIND_LABELS } from "./draft";
import { RowFilters } from "./row-filters";

interface Props {
  preview: Preview;
  options: ImportOptions;
  onChange: (changes: ImportOptions) => void;
}

type Switch = "withReverse" | "createMissing" | "merge" | "bothWays" | "skipUnknown";

const SKIP: [Switch, string] = ["skipUnknown", "Set aside rows of unknown stations, trains or classes"];
const SWITCHES: Record<TableKind, [Switch, string][]> = {
  stops: [["withReverse", "Also add each train’s way back"]],
  stations: [],
  coaches: [SKIP],
  seats: [SKIP],
  bookings: [SKIP],
  buckets: [SKIP],
  demand: [
    ["createMissing", "Add trains that are not known"],
    ["merge", "Keep stored figures of pairs that the file lacks"],
    SKIP,
  ],
  fares: [
    ["bothWays", "Fares hold in both directions"],
    ["createMissing", "Add stations that are not known"],
    SKIP,
  ],
};

const guessOr = <Value,>(options: Options<Value>): Options<Value | undefined> => [
  [undefined, "Work it out"],
  ...options,
];

/** The user's word on how to read a table. It opens by itself when the file could not be read and no question says why. */
export function TableOptions(props: Props): ReactNode {
  const { preview, options, onChange } = props;
  const kind = preview.kind === "gtfs" ? undefined : preview.kind;
  const sheets = preview.format?.sheets ?? [];

  const has = (field: "train" | "class" | "date"): boolean =>
    Boolean(kind && TABLES[kind].fields.includes(field));
  const hintFor = (field: "train" | "class" | "date"): string =>
    preview.layout?.columns[field] === undefined
      ? `${FIELD_LABELS[field]} of all rows`
      : `Only this ${field}`;
  return (
    <>
      <div className="toolbar">
        <Select
          label="The file holds"
          className="w-44"
          value={kind}
          options={TABLE_KINDS.map((value) => [value, KIND_LABELS[value]])}
          onChange={(value) => onChange({ kind: value, columns: undefined })}
        />
        {sheets.length > 1 && (
          <Select
            label="Sheet"
            className="w-44"
            value={preview.format?.sheet}
            options={sheets.map((sheet) => [sheet, sheet])}
            onChange={(sheet) => onChange({ sheet })}
          />
        )}
        {has("train") && (
          <SettledInput
            label={hintFor("train")}
            className="w-36"
            maxLength={200}
            value={options.train}
            onChange={(train) => onChange({ train })}
          />
        )}
        {has("class") && (
          <SettledInput
            label={hintFor("class")}
            className="w-36"
            maxLength={200}
            value={options.class}
            onChange={(name) => onChange({ class: name })}
          />
        )}
        {has("date") && (
          <DateInput label={hintFor("date")} value={options.date} onChange={(date) => onChange({ date })} />
        )}
        {(kind === "stops" || (kind === "demand" && options.createMissing)) && (
          <NumberInput
            label="Seats of each train"
            className="w-36"
            max={MAX_SEATS}
            value={options.seats}
            onChange={(seats) => onChange({ seats })}
          />
        )}
        {kind && kind !== "stations" && (
          <SettledInput
            label="Put before each train’s name"
            className="w-44"
            maxLength={40}
            value={options.prefix}
            onChange={(prefix) => onChange({ prefix })}
          />
        )}
        {holdsSales(kind) && (
          <SettledInput
            label="Train for the opposite way"
            className="w-44"
            maxLength={200}
            value={options.reverseTrain}
            onChange={(reverseTrain) => onChange({ reverseTrain })}
          />
        )}
      </div>
      <div className="flex flex-wrap gap-x-5 empty:hidden">
        {kind &&
          SWITCHES[kind].map(([name, label]) => (
            <Checkbox
              key={name}
              label={label}
              checked={options[name] ?? false}
              onChange={({ target }) => onChange({ [name]: target.checked || undefined })}
            />
          ))}
      </div>
      <Disclosure summary="Correct the columns and format" startsOpen={Boolean(preview.failure)}>
        {kind && <ColumnChoices {...props} kind={preview.layout?.kind ?? kind} />}
        <FormatChoices {...props} />
        <RowFilters
          headers={headersOf(preview)}
          filters={options.where ?? []}
          onChange={(where) => onChange({ where })}
        />
      </Disclosure>
    </>
  );
}

function headersOf({ layout, raw = [] }: Preview): string[] {
  const headers =
    layout?.headers ?? Array.from({ length: Math.max(0, ...raw.map(({ cells }) => cells.length)) }, () => "");
  return headers.map((header, column) =>
    headers.indexOf(header) === headers.lastIndexOf(header) ? columnName(headers, column) : `#${column + 1}`,
  );
}

function ColumnChoices({ preview, options, onChange, kind }: Props & { kind: TableKind }): ReactNode {
  const headers = headersOf(preview);
  const { columns = {}, spread } = preview.layout ?? {};
  const fields = TABLES[kind].fields.filter(
    (field) => !spread || (field !== spread.field && field !== TABLES[kind].value),
  );
  const choices: Options<string> = [
    [NO_COLUMN, "No column"],
    ...headers.map((header) => [header, header] as const),
  ];
  return (
    <div className="toolbar">
      {fields.map((field) => (
        <Select
          key={field}
          label={`${FIELD_LABELS[field]} column`}
          className="w-44"
          options={choices}
          value={options.columns?.[field] ?? headers[columns[field] ?? -1] ?? NO_COLUMN}
          onChange={(column) => onChange({ columns: { ...options.columns, [field]: column } })}
        />
      ))}
    </div>
  );
}

function FormatChoices({ preview, options, onChange }: Props): ReactNode {
  function choice<Key extends keyof ImportOptions>(
    key: Key,
    label: string,
    values: Options<ImportOptions[Key]>,
  ): ReactNode {
    return (
      <Select
        label={label}
        className="w-44"
        options={guessOr(values)}
        value={options[key]}
        onChange={(value) => onChange({ [key]: value })}
      />
    );
  }
  const isText = !preview.format?.sheet;
  return (
    <div className="toolbar">
      {choice("shape", "Layout", [
        ["long", "A row for each pair"],
        ["matrix", "Matrix"],
      ])}
      {(preview.layout?.spread || options.origins) &&
        choice("origins", "Origins are in", [
          ["rows", "Rows"],
          ["columns", "Columns"],
        ])}
      <NumberInput
        label="Header line (0 for none)"
        className="w-44"
        max={1e6}
        placeholder={String(preview.layout?.headerLine ?? "")}
        value={options.headerLine}
        onChange={(headerLine) => onChange({ headerLine })}
      />
      {choice("dateOrder", "Dates", [
        ["dmy", "Day first"],
        ["mdy", "Month first"],
        ["ymd", "Year first"],
      ])}
      {choice("decimal", "Decimal mark", [
        ["point", "Point: 1,234.5"],
        ["comma", "Comma: 1.234,5"],
      ])}
      {isText &&
        choice(
          "separator",
          "Separator",
          SEPARATOR_NAMES.map((name) => [name, capitalised(name)]),
        )}
      {isText &&
        choice(
          "encoding",
          "Encoding",
          ENCODINGS.map((name) => [name, name]),
        )}
    </div>
  );
}
