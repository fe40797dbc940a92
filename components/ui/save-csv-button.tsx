import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { toCsv } from "@/lib/files/write/csv";
import { Button } from "./button";

/** Saves rows that the screen already has. The first is the header. */
export function SaveCsvButton({
  name,
  rows,
}: {
  name: string;
  rows: () => (string | number)[][];
}): ReactNode {
  function save(): void {
    const href = URL.createObjectURL(new Blob([toCsv(rows())], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: `${name}.csv` }).click();
    URL.revokeObjectURL(href);
  }
  return (
    <Button icon={Download} onClick={save}>
      Download
    </Button>
  );
}
