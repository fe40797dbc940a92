import type { ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { groupBy } from "@/lib/collections";
import type { Stop } from "@/lib/rail/network/line";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Input } from "../ui/field";
import { Table, type Column } from "../ui/table";
import type { TrainFormApi, TrainValues } from "./train-values";

type Times = NonNullable<TrainValues["times"]>;

/** A row for each of a route's stops, with the times that its station already has. */
export function timesOnStops(times: Times, stops: readonly Pick<Stop, "station">[]): Times {
  const byStation = groupBy(times, ({ station }) => station);
  return stops.map(
    ({ station }) => byStation.get(station)?.shift() ?? { station, arrival: "", departure: "" },
  );
}

export function TimeFields({ api, stops }: { api: TrainFormApi; stops: readonly Stop[] }): ReactNode {
  const { form, faultAt } = api;
  const times = useWatch({ control: form.control, name: "times" }) ?? [];
  const set = (rows: Times): void => form.setValue("times", rows, { shouldDirty: true });
  const nameOf = (station: string): string => stops.find((stop) => stop.station === station)?.name ?? "";
  const column = (field: "arrival" | "departure", header: string): Column<(typeof times)[number]> => ({
    header,
    cell: ({ station }, row) =>
      row !== (field === "arrival" ? 0 : times.length - 1) && (
        <Input
          label={`${header}, ${nameOf(station)}`}
          hideLabel
          className="w-44 [&_input]:w-20"
          fault={faultAt(`times.${row}.${field}`)}
          {...form.register(`times.${row}.${field}`)}
        />
      ),
  });
  return (
    <Card
      title="Times"
      about={
        times.length > 0
          ? "Write 26:00 for two o’clock on the next day. A stop that is left blank gets a time between its neighbours’."
          : "Times say on which day its passengers board, and which other trains run close to it."
      }
      actions={
        <Button needs="planner" onClick={() => set(times.length > 0 ? [] : timesOnStops([], stops))}>
          {times.length > 0 ? "Remove times" : "Add times"}
        </Button>
      }
    >
      {times.length > 0 && (
        <Table
          label="Times"
          rows={times}
          className="max-w-2xl [&_td]:py-1"
          columns={[
            { header: "Station", cell: ({ station }) => nameOf(station) },
            column("arrival", "Arrives"),
            column("departure", "Leaves"),
          ]}
        />
      )}
      {faultAt("times") && (
        <p role="alert" className="text-bad">
          {faultAt("times")}
        </p>
      )}
    </Card>
  );
}
