"use client";
import { use, useState, type ReactNode } from "react";
import { dateIn } from "@/lib/clock";
import { unique } from "@/lib/collections";
import { capitalised } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { day, moment } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Checkbox, Select } from "../ui/field";
import { Listing } from "../ui/listing";
import { ErrorNotice, Notice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { Keys } from "./keys";
import { People } from "./people";
import { ForRole, SessionContext } from "./session";
import { Storage } from "./storage";

export function TeamScreen(): ReactNode {
  return (
    <Screen
      title="Settings and team"
      about={
        <>
          Who may do what, and who did what. Programs use the <TextLink href="/api-reference">API</TextLink>.
        </>
      }
    >
      <div className="grid gap-4 xl:grid-cols-2">
        <ForRole role="planner">
          <Currency />
        </ForRole>
        <ForRole role="admin">
          <TimeZone />
        </ForRole>
      </div>
      <ForRole role="admin">
        <div className="grid items-start gap-4 xl:grid-cols-2">
          <div className="stack">
            <People />
            <Keys />
            <SecondPerson />
          </div>
          <Storage />
        </div>
      </ForRole>
      <Listing
        operation="listAudit"
        noun="entries"
        title="Audit log"
        empty={<Card title="Audit log" about="Nothing has been changed yet." />}
        columns={[
          { header: "When", cell: ({ at }) => <span className="whitespace-nowrap">{moment(at)}</span> },
          { header: "Who", cell: ({ by }) => by },
          {
            header: "What",
            cell: ({ action, subject }) => (
              <span className="block min-w-48 wrap-anywhere">{capitalised(`${action} ${subject}`)}</span>
            ),
          },
        ]}
      />
    </Screen>
  );
}

function SecondPerson(): ReactNode {
  const { needsSecondPerson } = use(SessionContext)!;
  const set = useAction((required: boolean) => call("setSecondPerson", { required }));
  return (
    <Card title="Publishing">
      <Checkbox
        label="A draft must be published by someone other than the one who saved it"
        checked={needsSecondPerson}
        onChange={({ target }) => set.run(target.checked)}
      />
      <ErrorNotice error={set.error} />
    </Card>
  );
}

function Currency(): ReactNode {
  const { data } = useQuery("getCurrency", {});
  const set = useAction((currency: string | null) => call("setCurrency", { currency }));
  const names = new Intl.DisplayNames("en", { type: "currency" });
  return (
    <Card title="Money" about="Fares are taken to be in this currency. Changing it converts nothing.">
      <Select
        label="Currency"
        className="w-72"
        value={data?.currency ?? null}
        options={[
          [null, "None"],
          ...Intl.supportedValuesOf("currency").map((code) => [code, `${code}, ${names.of(code)}`] as const),
        ]}
        onChange={(code) => void set.run(code)}
      />
      <ErrorNotice error={set.error} />
    </Card>
  );
}

function TimeZone(): ReactNode {
  const { data } = useQuery("getClock", {});
  const [chosen, setChosen] = useState<string>();
  const set = useAction((timeZone: string) => call("setTimeZone", { timeZone }));
  if (!data) return null;
  const zones = unique([data.timeZone, "UTC", ...Intl.supportedValuesOf("timeZone")]).sort();
  return (
    <Card
      title="The day"
      about={`A departure has left once its date has ended in this zone. Today is ${day(data.today)}.`}
    >
      <Select
        label="Time zone"
        className="w-72"
        value={chosen ?? data.timeZone}
        options={zones.map((zone) => [zone, zone.replaceAll("_", " ")] as const)}
        onChange={setChosen}
      />
      {chosen && chosen !== data.timeZone && (
        <Notice
          tone="warn"
          actions={
            <Button variant="primary" isBusy={set.isBusy} onClick={() => void set.run(chosen)}>
              Use this zone
            </Button>
          }
        >
          {dateIn(chosen, new Date()) > data.today
            ? `It is ${day(dateIn(chosen, new Date()))} there, so today’s departures will count as having left. That cannot be undone.`
            : "Schedules will keep their hour, in this zone."}
        </Notice>
      )}
      <ErrorNotice error={set.error} />
    </Card>
  );
}
