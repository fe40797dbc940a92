import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { toCsv, type Cell } from "@/lib/files/write/csv";
import { useAction } from "../api/use-action";
import { Button } from "./button";
import { ErrorNotice } from "./notice";

/** Saves rows that the screen has, or fetches. The first is the header. */
export function SaveCsvButton({
  name,
  rows,
}: {
  name: string;
  rows: () => Cell[][] | Promise<Cell[][]>;
}): ReactNode {
  const save = useAction(
    async () => {
      const href = URL.createObjectURL(new Blob([toCsv(await rows())], { type: "text/csv" }));
      Object.assign(document.createElement("a"), { href, download: `${name}.csv` }).click();
      URL.revokeObjectURL(href);
    },
    { refresh: false },
  );
  return (
    <>
      <ErrorNotice error={save.error} />
      <Button icon={Download} isBusy={save.isBusy} onClick={() => save.run()}>
        Download
      </Button>
    </>
  );
}
