import { useState, type ReactNode } from "react";
import { counted } from "@/lib/text";
import { call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/field";
import { ErrorNotice, Notice } from "../ui/notice";

export function HolidaysForm({ close }: { close: () => void }): ReactNode {
  const countries = useQuery("listCountries", {}).data?.items ?? [];
  const [country, setCountry] = useState<string>();
  const [outcome, setOutcome] = useState<OutputOf<"addHolidays">>();
  const add = useAction(async (file?: File) =>
    setOutcome(await call("addHolidays", file ? { ics: await file.text(), name: file.name } : { country })),
  );
  return (
    <>
      <p className="text-soft">
        They are added from the start of your history until two years ahead, so that forecasts can learn from
        the past ones.
      </p>
      <div className="toolbar">
        <Select
          label="Country"
          className="w-64"
          value={country}
          options={countries.map(({ code, name }) => [code, name])}
          onChange={setCountry}
        />
        <Button variant="primary" disabled={!country} isBusy={add.isBusy} onClick={() => void add.run()}>
          Add its holidays
        </Button>
      </div>
      <Input
        label="Or a calendar file (ICS)"
        type="file"
        accept=".ics,text/calendar"
        onChange={({ target }) => target.files?.[0] && void add.run(target.files[0])}
      />
      <ErrorNotice error={add.error} />
      {outcome && !add.error && (
        <Notice tone="good">
          Added {counted(outcome.added, "event")}.
          {outcome.known > 0 && ` ${counted(outcome.known, "was", "were")} there already.`}
          {outcome.importId && " To remove them all, undo their import on the Import page."}
        </Notice>
      )}
      <Button className="self-end" onClick={close}>
        Done
      </Button>
    </>
  );
}
