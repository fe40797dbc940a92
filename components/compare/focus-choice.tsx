import type { ReactNode } from "react";
import { Select } from "../ui/field";
import type { PartProps } from "./entries";

export function FocusChoice({
  entries,
  focus,
  setView,
}: Pick<PartProps, "entries" | "focus" | "setView">): ReactNode {
  return (
    <Select
      label="Rule"
      className="w-44"
      value={focus.id}
      options={entries.map(({ id, name }) => [id, name])}
      onChange={(id) => setView({ focus: id })}
    />
  );
}
