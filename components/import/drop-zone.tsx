import clsx from "clsx";
import { Upload } from "lucide-react";
import { useState, type ReactNode } from "react";
import { TABLE_KINDS } from "@/lib/files/fields";
import { addressOf } from "../api/client";
import { KIND_LABELS } from "./draft";

export function DropZone({
  isCompact,
  onFiles,
}: {
  isCompact: boolean;
  onFiles: (files: File[]) => void;
}): ReactNode {
  const [isOver, setOver] = useState(false);
  return (
    <div className="flex flex-col gap-2">
      <div
        className={clsx(
          "has-focus-visible:outline-accent hover:bg-tint relative flex flex-col items-center gap-1 rounded-lg border border-dashed px-4 text-center has-focus-visible:outline-2",
          isCompact ? "py-3" : "py-10",
          isOver ? "border-accent bg-tint" : "border-edge bg-card",
        )}
      >
        <p className="flex items-center gap-2 font-medium">
          <Upload size={16} aria-hidden />
          Drop {isCompact && "more "}files here, or click to choose
        </p>
        {!isCompact && (
          <p className="text-soft">
            Stops, demand, fares, coaches, seats by date or station aliases as CSV, TSV, XLSX, XLS or ODS,
            also gzipped; or a GTFS zip. Nothing is stored until you say so.
          </p>
        )}
        <input
          type="file"
          multiple
          aria-label="Files to import"
          title=""
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={() => setOver(false)}
          onChange={({ target }) => {
            onFiles([...target.files!]);
            target.value = "";
          }}
        />
      </div>
      <p className="caption flex flex-wrap gap-x-3">
        Templates:
        {TABLE_KINDS.map((kind) => (
          <a key={kind} download className="link" href={addressOf("downloadTemplate", { kind })}>
            {KIND_LABELS[kind]}
          </a>
        ))}
      </p>
    </div>
  );
}
