import type { ReactNode } from "react";
import { Swatch } from "../charts/chart-parts";
import { Badge } from "../ui/notice";
import type { Entry } from "./entries";

/** The first cell of a row of the scorecard. */
export function EntryName({
  name,
  colour,
  way,
  misfit,
}: Pick<Entry, "name" | "colour" | "way" | "misfit">): ReactNode {
  return (
    <span className="flex items-center gap-2">
      <Swatch colour={colour} />
      <span className="min-w-32 wrap-anywhere">
        <span className="font-medium">{name}</span> <span className="caption">{way}</span>{" "}
        {misfit && (
          <Badge tone="warn" title={misfit}>
            Does not fit
          </Badge>
        )}
      </span>
    </span>
  );
}
