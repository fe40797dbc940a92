"use client";
import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { z } from "zod";
import type { Losses } from "@/lib/schemas/edits";
import type { ImportReport } from "@/lib/server/import-log/report";
import { counted } from "@/lib/text";
import { ForRole } from "../access/session";
import { call } from "../api/client";
import { useJob } from "../api/use-job";
import { refreshAll } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { EffectList, isLoss } from "../edits/confirm-edit";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { ErrorNotice, Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { Screen } from "../ui/screen";
import { asksForKind, type Draft } from "./draft";
import { DraftCard } from "./draft-card";
import { DropZone } from "./drop-zone";
import { FileOutcome } from "./file-outcome";
import { ImportHistory } from "./import-history";
import { useDrafts } from "./use-drafts";

/** A trial takes as long as the import, so larger files are tried only on request. */
const TRY_AT_ONCE_BYTES = 30 * 1024 * 1024;

/** A first import leads straight to the comparison that it was made for. */
const VIEW = z.object({ then: z.literal("compare").optional() });

export function ImportScreen(): ReactNode {
  const router = useRouter();
  const [{ then }] = useUrlState(VIEW);
  const { drafts, add, change, remove, clear } = useDrafts();
  const [asked, setAsked] = useState<{ step: "trial" | "import"; key: string; accepted?: Losses }>();
  const [finished, setFinished] = useState<{ report: ImportReport; drafts: Draft[] }>();

  const isReady =
    drafts.length > 0 && drafts.every(({ upload, recalledFrom }) => upload && recalledFrom !== undefined);
  const files = drafts.map(({ upload, options }) => ({ upload: upload!, options }));
  const key = JSON.stringify(files);
  const step =
    asked?.key === key
      ? asked.step
      : drafts.reduce((total, { size }) => total + size, 0) <= TRY_AT_ONCE_BYTES
        ? "trial"
        : undefined;
  const job = useJob<ImportReport>(
    "startImport",
    isReady && step
      ? { files, dryRun: step === "trial", acceptLosses: (asked?.key === key && asked.accepted) || {} }
      : null,
    {
      outlivesScreen: step === "import",
      onDone(report) {
        if (!report.isStored) return;
        setFinished({ report, drafts });
        clear();
        void refreshAll().then(
          () => then && report.files.some(({ kind }) => kind === "demand") && router.push("/compare"),
        );
      },
    },
  );
  const isImporting = step === "import" && job.isRunning;
  const stopped =
    job.state?.status === "cancelled" ? "The import was cancelled, and nothing was stored." : job.error;
  const effects = job.result?.effects ?? [];
  const hasLoss = isLoss(job.result?.losses);
  const failed = job.result?.files.find((file) => file.failure ?? asksForKind(file));

  return (
    <Screen
      title="Import"
      about="Files load together, all or none. Loading a file twice never doubles anything, and any import can be undone."
    >
      <div inert={isImporting} className="stack">
        <ForRole role="planner" otherwise={<Notice>Importing needs the role planner.</Notice>}>
          <DropZone isCompact={drafts.length > 0 || Boolean(finished)} onFiles={add} />
        </ForRole>
        {drafts.map((draft, index) => (
          <DraftCard
            key={draft.key}
            draft={draft}
            report={job.result?.files.find((file) => file.index === index)}
            onChange={(changes) => change(draft.key, changes)}
            onRemove={() => remove(draft.key)}
          />
        ))}
      </div>
      {drafts.length > 0 && (
        <Card className="sticky bottom-2 z-10 py-3 shadow-lg">
          <ErrorNotice
            error={stopped}
            actions={
              <Button onClick={() => setAsked(step === "import" ? undefined : { step: "import", key })}>
                Try again
              </Button>
            }
          />
          {effects.length > 0 && !failed && (
            <Notice tone={hasLoss ? "warn" : "info"}>
              {hasLoss && (
                <p className="font-medium">
                  Importing loses something. An undo brings back history, fares, stops and seats.
                </p>
              )}
              <div className="max-h-40 overflow-y-auto" tabIndex={0}>
                <EffectList effects={effects} />
              </div>
            </Notice>
          )}
          <div className="flex flex-wrap items-center gap-3">
            <div className="min-w-60 flex-1">
              {job.isRunning ? (
                <Progress
                  label={`${isImporting ? "Importing" : "Checking"} ${job.state?.stage ?? ""}`}
                  share={job.state?.progress ?? 0}
                  secondsLeft={job.state?.secondsLeft}
                />
              ) : (
                <p role="status">
                  {failed
                    ? `${failed.name} needs your attention above.`
                    : job.result
                      ? "Checked and ready. Nothing is stored yet."
                      : isReady
                        ? "Nothing is stored yet."
                        : "Waiting for the files above."}
                </p>
              )}
            </div>
            {isImporting && job.state && (
              <Button onClick={() => call("cancelJob", { id: job.state!.id })}>Cancel import</Button>
            )}
            {isReady && !step && (
              <Button onClick={() => setAsked({ step: "trial", key })}>Check first</Button>
            )}
            <Button
              variant={hasLoss ? "danger" : "primary"}
              // The check may yet raise a question.
              disabled={!isReady || (step === "import" && !hasLoss) || job.isRunning || Boolean(failed)}
              onClick={() => setAsked({ step: "import", key, accepted: job.result?.losses })}
            >
              Import {counted(drafts.length, "file")}
              {hasLoss && " anyway"}
            </Button>
          </div>
        </Card>
      )}
      {finished && drafts.length === 0 && (
        <Card>
          <Notice
            tone="good"
            actions={
              <>
                <ButtonLink href="/">See the trains</ButtonLink>
                <ButtonLink variant="primary" href="/compare">
                  Compare the rules
                </ButtonLink>
              </>
            }
          >
            {finished.report.files.some(({ importId }) => importId)
              ? "The import is done."
              : "All of this was already there, so nothing changed."}
          </Notice>
          {finished.report.files.map((file) => (
            <div key={file.index} className="flex flex-col gap-1">
              <h2 className="font-semibold">{file.name}</h2>
              <FileOutcome report={file} upload={finished.drafts[file.index]!.upload!} />
            </div>
          ))}
        </Card>
      )}
      <ImportHistory />
    </Screen>
  );
}
