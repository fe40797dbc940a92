import { useState, type ReactNode } from "react";
import { sizeInWords } from "@/lib/files/limits";
import { counted, listed } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { moment } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";

const USUAL_DAYS = [7, 30, 90, 180, 365, 730];

export function Storage(): ReactNode {
  return (
    <Loaded query={useQuery("getStorage", {})}>
      {({ bytes, kinds, lastBackup, keepDays }) => (
        <Card
          title="Storage"
          about={`The data takes ${sizeInWords(bytes)}. ${keepDays === null ? "Everything is kept." : `What is older than ${counted(keepDays, "day")} and no longer needed is pruned daily.`}`}
          actions={
            <DialogButton text="Retention" title="How long to keep what is no longer needed">
              {(close) => <Retention saved={keepDays} close={close} />}
            </DialogButton>
          }
        >
          <Table
            label="Size by kind"
            rows={kinds}
            keyOf={({ kind }) => kind}
            columns={[
              { header: "Kind", cell: ({ kind }) => kind },
              { header: "Size", kind: "figure", cell: (row) => sizeInWords(row.bytes) },
            ]}
          />
          <p className="wrap-anywhere">
            {lastBackup
              ? `Last backup: ${moment(lastBackup.at)}, ${lastBackup.file}.`
              : "No backup has been made."}{" "}
            <TextLink href="/manual/team#backups">How to back up</TextLink>
          </p>
        </Card>
      )}
    </Loaded>
  );
}

function Retention({ saved, close }: { saved: number | null; close: () => void }): ReactNode {
  const [keepDays, setKeepDays] = useState(saved);
  const save = useAction(() => call("setRetention", { keepDays }).then(close));
  const trial = useQuery("prune", keepDays === null ? null : { keepDays, dryRun: true });
  const choices = [...new Set([...USUAL_DAYS, saved ?? USUAL_DAYS[0]!])].sort((a, b) => a - b);
  return (
    <>
      <p>
        Pruning deletes superseded plans, forgotten drafts, runs, backtests and the bookings of departures
        that have left. Plans in force, history, and what Results, a rollback and the feed need always stay.
      </p>
      <Select
        label="Keep"
        className="w-48"
        value={keepDays}
        options={[[null, "Everything"], ...choices.map((days) => [days, counted(days, "day")] as const)]}
        onChange={setKeepDays}
      />
      {keepDays !== null && (
        <Loaded query={trial}>
          {({ summary }) => (
            <p role="status" className="font-medium">
              {summary.length > 0
                ? `Saving deletes ${listed(summary)} now, which cannot be undone.`
                : "Nothing is old enough to go yet."}
            </p>
          )}
        </Loaded>
      )}
      <DialogFooter error={save.error} onCancel={close}>
        <Button
          variant={keepDays !== null && trial.data?.summary.length ? "danger" : "primary"}
          disabled={keepDays !== null && trial.data?.keepDays !== keepDays}
          isBusy={save.isBusy}
          onClick={() => save.run()}
        >
          Save
        </Button>
      </DialogFooter>
    </>
  );
}
