import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Controller, useFieldArray, useWatch } from "react-hook-form";
import { borrowingSchema } from "@/lib/schemas/forecasts";
import { counted, listed } from "@/lib/text";
import { call } from "../api/client";
import { NUMBER_OR_NULL, useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { OptionalTrain } from "../trains/optional-train";
import { Button } from "../ui/button";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Input, Select } from "../ui/field";
import { Notice } from "../ui/notice";
import { stationOptions } from "./station-options";
import type { CardProps } from "./view";

type Props = Pick<CardProps, "train" | "forecast">;

export function BorrowingNotice({
  forecast: { borrowing, borrowedTickets },
}: Pick<Props, "forecast">): ReactNode {
  const similar = useQuery(
    "getTrain",
    borrowing?.similarTrainId ? { id: borrowing.similarTrainId } : null,
  ).data;
  if (!borrowing || borrowedTickets === 0) return null;
  const lenders = [
    ...(similar ? [`train ${similar.name}`] : []),
    ...(borrowing.stops.length > 0 ? ["similar stops"] : []),
  ];
  return (
    <Notice>
      The forecast of {counted(borrowedTickets, "station pair")} with little history is borrowed from{" "}
      {listed(lenders)}, at {borrowing.percent}%.
    </Notice>
  );
}

export function BorrowButton(props: Props): ReactNode {
  return (
    <DialogButton needs="planner" text="Borrow history" title="Borrow from a similar train or stop">
      {(close) => <BorrowingForm {...props} close={close} />}
    </DialogButton>
  );
}

function BorrowingForm({ train, forecast, close }: Props & { close: () => void }): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    borrowingSchema,
    { trainId: train.id, similarTrainId: null, percent: 100, stops: [], ...forecast.borrowing },
    (borrowing) => call("saveBorrowing", borrowing),
    close,
  );
  const { fields, append, remove } = useFieldArray({ control: form.control, name: "stops" });
  const similarTrainId = useWatch({ control: form.control, name: "similarTrainId" });
  const similar = useQuery("getTrain", similarTrainId ? { id: similarTrainId } : null).data;
  const stations = {
    station: stationOptions(train.stops),
    like: stationOptions([...(similar?.stops ?? []), ...train.stops]),
  };
  const choice = (index: number, side: keyof typeof stations, label: string): ReactNode => (
    <Controller
      control={form.control}
      name={`stops.${index}.${side}`}
      render={({ field: { name, value, onChange } }) => (
        <Select
          {...{ label, value, onChange }}
          className="flex-1"
          options={stations[side]}
          fault={faultAt(name)}
        />
      )}
    />
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <p className="text-soft">
        A station pair with no history borrows its forecast. Its own sales take over within 14 departures.
      </p>
      <Controller
        control={form.control}
        name="similarTrainId"
        render={({ field: { value, onChange } }) => (
          <OptionalTrain
            label="Similar train"
            none="No similar train"
            fault={faultAt("similarTrainId")}
            value={value}
            onChange={onChange}
          />
        )}
      />
      {fields.map(({ id }, index) => (
        <div key={id} className="flex items-start gap-2">
          {choice(index, "station", "Stop")}
          {choice(index, "like", "Is like")}
          <Button
            icon={X}
            label={`Remove stop ${index + 1}`}
            className="mt-5"
            onClick={() => remove(index)}
          />
        </div>
      ))}
      <Button icon={Plus} className="self-start" onClick={() => append({ station: "", like: "" })}>
        Add a similar stop
      </Button>
      <Input
        label="Share of its demand (%)"
        type="number"
        className="w-44"
        fault={faultAt("percent")}
        {...form.register("percent", NUMBER_OR_NULL)}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save
        </Button>
      </DialogFooter>
    </form>
  );
}
