import { X } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { ImportOptions } from "@/lib/files/read-options";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/field";

type Filters = NonNullable<ImportOptions["where"]>;

export function RowFilters({
  headers,
  filters,
  onChange,
}: {
  headers: string[];
  filters: Filters;
  onChange: (filters: Filters) => void;
}): ReactNode {
  const [column, setColumn] = useState<string>();
  const [value, setValue] = useState("");
  return (
    <form
      className="toolbar"
      onSubmit={(event) => {
        event.preventDefault();
        onChange([...filters, { column: column!, value }]);
        setValue("");
      }}
    >
      <Select
        label="Keep only rows where"
        className="w-44"
        options={headers.map((header) => [header, header])}
        value={column}
        onChange={setColumn}
      />
      <Input
        label="has the value"
        className="w-44"
        maxLength={1000}
        value={value}
        onChange={({ target }) => setValue(target.value)}
      />
      <Button type="submit" disabled={!column}>
        Add filter
      </Button>
      {filters.map((filter, index) => (
        <span key={index} className="bg-tint flex items-center rounded-md pl-2.5">
          {filter.column} = {filter.value}
          <Button
            icon={X}
            label={`Remove the filter on ${filter.column}`}
            onClick={() => onChange(filters.toSpliced(index, 1))}
          />
        </span>
      ))}
    </form>
  );
}
