import { Play, X } from "lucide-react";
import type { ReactNode } from "react";
import { MAX_RUNS, MAX_SEED, PEAK_SHARE_RANGE } from "@/lib/demand/backtest/vocabulary";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { BOOKING_ORDERS, ORDER_NAMES } from "@/lib/demand/sales/requests";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { classLabel } from "@/lib/rail/network/train";
import { AIM_IDS, AIM_NAMES } from "@/lib/rail/policy/aims";
import { backtestSchema } from "@/lib/schemas/policies";
import { capitalised } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Disclosure } from "../ui/disclosure";
import { Checkbox, DateInput, NumberInput, Select } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { Picker } from "../ui/picker";
import type { ViewProps } from "./view";

const USUAL_PEAK_SHARE = 0.8;

export function BacktestControls({
  view,
  setView,
  isRunning,
}: ViewProps & { isRunning: boolean }): ReactNode {
  const { data: train } = useQuery("getTrain", view.trainId ? { id: view.trainId } : null);
  const start = useAction(
    async () => {
      const { jobId } = await call("startBacktest", backtestSchema.parse(view));
      setView({ job: jobId, page: undefined }, { newEntry: true });
    },
    { refresh: false },
  );
  const seatsBy = view.peakShare !== undefined ? "peak" : view.seats !== undefined ? "number" : "own";
  const count = (key: "runs" | "seed" | "leadDays", label: string, min: number, max: number): ReactNode => (
    <NumberInput
      {...{ label, min, max }}
      className="w-44"
      value={view[key]}
      onChange={(value) => setView({ [key]: value })}
    />
  );
  return (
    <Card className="print:hidden">
      <div className="toolbar">
        <Picker
          operation="listTrains"
          label="Train"
          className="w-40"
          placeholder="All trains"
          chosen={train?.name}
          onChange={(trainId) => setView({ trainId, class: undefined })}
        />
        {view.trainId && (
          <Button
            icon={X}
            label="Test all trains"
            onClick={() => setView({ trainId: undefined, class: undefined })}
          />
        )}
        {train && train.classes.length > 1 && (
          <Select
            label="Class"
            value={view.class}
            options={[
              [undefined, "All classes"],
              ...train.classes.map(({ name }) => [name, classLabel(name)] as const),
            ]}
            onChange={(name) => setView({ class: name })}
          />
        )}
        <DateInput label="First day" value={view.from} onChange={(from) => setView({ from })} />
        <DateInput label="Last day" value={view.to} onChange={(to) => setView({ to })} />
        <Select
          label="Aim"
          value={view.aim}
          options={AIM_IDS.map((aim) => [aim, AIM_NAMES[aim]])}
          onChange={(aim) => setView({ aim })}
        />
        <Select
          label="Requests come"
          value={view.order}
          options={BOOKING_ORDERS.map((order) => [order, capitalised(ORDER_NAMES[order])])}
          onChange={(order) => setView({ order })}
        />
        <Select
          label="Seats"
          value={seatsBy}
          options={[
            ["own", "As they were"],
            ["peak", "Share of usual peak"],
            ["number", "A number"],
          ]}
          onChange={(by) =>
            setView({
              peakShare: by === "peak" ? USUAL_PEAK_SHARE : undefined,
              seats: by === "number" ? (train?.classes[0]!.seats[0] ?? 500) : undefined,
            })
          }
        />
        {seatsBy === "peak" && (
          <NumberInput
            label="Share (%)"
            className="w-20"
            min={100 * PEAK_SHARE_RANGE[0]}
            max={100 * PEAK_SHARE_RANGE[1]}
            step="any"
            scale={100}
            value={view.peakShare}
            onChange={(peakShare) => setView({ peakShare })}
          />
        )}
        {seatsBy === "number" && (
          <NumberInput
            label="Number"
            className="w-24"
            min={1}
            max={MAX_SEATS}
            value={view.seats}
            onChange={(seats) => setView({ seats })}
          />
        )}
        <Button
          needs="planner"
          variant="primary"
          icon={Play}
          disabled={isRunning}
          isBusy={start.isBusy}
          onClick={() => void start.run()}
        >
          Run backtest
        </Button>
      </div>
      <p className="caption">
        With no dates, the last week of sales is replayed. Policies are chosen on the days before it.
      </p>
      <Disclosure summary="More options">
        <div className="toolbar">
          {count("leadDays", "Days planned ahead", 1, MAX_DAYS_BEFORE)}
          {count("runs", "Replays of each departure", 1, MAX_RUNS)}
          {count("seed", "Seed", 0, MAX_SEED)}
          {view.order === "as-booked" && (
            <Checkbox
              label="We cannot plan again while a train sells"
              checked={view.planOnce ?? false}
              onChange={({ target }) => setView({ planOnce: target.checked || undefined })}
            />
          )}
        </div>
      </Disclosure>
      <ErrorNotice error={start.error} />
    </Card>
  );
}
