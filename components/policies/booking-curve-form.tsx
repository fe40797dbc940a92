import { Plus, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { CartesianGrid, Line, LineChart, ReferenceLine, ResponsiveContainer, XAxis, YAxis } from "recharts";
import {
  curveFault,
  MAX_CURVE_POINTS,
  MAX_DAYS_BEFORE,
  type BookingCurve,
} from "@/lib/demand/bookings/booking-curve";
import { call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { AXIS, FIGURE_AXIS, STILL } from "../charts/chart-parts";
import { percent } from "../format";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { NumberInput } from "../ui/field";
import { Table } from "../ui/table";
import { CurvesByLength } from "./curves-by-length";

type Curve = OutputOf<"getPolicy">["bookingCurve"];

export const CURVE_SOURCES: Record<Curve["source"], string> = {
  edited: "the booking curve that you set",
  learned: "the booking curve learned from this train’s sales",
  assumed: "an assumed booking curve",
};

interface Props {
  trainClass: { trainId: number; class?: string };
  curve: Curve;
  byLength: OutputOf<"getPolicy">["tripCurves"];
  releaseDays: number | undefined;
  close: () => void;
}

export function BookingCurveForm({ trainClass, curve, byLength, releaseDays, close }: Props): ReactNode {
  const [points, setPoints] = useState(curve.points);
  const sorted = points.toSorted((a, b) => b.daysBefore - a.daysBefore);
  const fault = curveFault(sorted);
  const save = useAction(
    (chosen: BookingCurve | null) => call("saveBookingCurve", { ...trainClass, points: chosen }),
    { onDone: close },
  );
  const last = points.at(-1)!;
  return (
    <>
      <p className="text-soft">
        The share of a departure’s requests that has come when each day begins. This is{" "}
        {CURVE_SOURCES[curve.source]}.
        {curve.source === "assumed" && " Sales that are imported with a booking date give a learned one."}
      </p>
      <div className="grid gap-4 md:grid-cols-[2fr_3fr]">
        <Table
          label="Points of the booking curve"
          rows={points}
          className="max-h-96"
          columns={[
            {
              header: "Days before",
              cell: (point, row) => (
                <NumberInput
                  label={`Days before, point ${row + 1}`}
                  hideLabel
                  max={MAX_DAYS_BEFORE}
                  value={point.daysBefore}
                  onChange={(daysBefore = 0) => setPoints(points.with(row, { ...point, daysBefore }))}
                />
              ),
            },
            {
              header: "Booked (%)",
              cell: (point, row) => (
                <NumberInput
                  label={`Booked, point ${row + 1}`}
                  hideLabel
                  max={100}
                  step="any"
                  scale={100}
                  value={point.share}
                  onChange={(share = 0) => setPoints(points.with(row, { ...point, share }))}
                />
              ),
            },
            {
              header: "Remove",
              kind: "actions",
              cell: (_, row) => (
                <Button
                  icon={X}
                  label={`Remove point ${row + 1}`}
                  disabled={points.length === 1}
                  onClick={() => setPoints(points.toSpliced(row, 1))}
                />
              ),
            },
          ]}
        />
        <ResponsiveContainer height={340}>
          <LineChart data={sorted} title="Booking curve" margin={{ top: 20, right: 16, bottom: 16 }}>
            <CartesianGrid vertical={false} stroke="var(--line)" />
            <XAxis
              {...AXIS}
              type="number"
              reversed
              allowDecimals={false}
              dataKey="daysBefore"
              label={{ value: "Days before departure", position: "bottom", offset: 0 }}
            />
            <YAxis {...FIGURE_AXIS} domain={[0, 1]} tickFormatter={(share: number) => percent(share, 0)} />
            {releaseDays !== undefined && (
              <ReferenceLine
                x={releaseDays}
                stroke="var(--edge)"
                strokeDasharray="4 3"
                label={{ value: "Release", position: "top" }}
              />
            )}
            <Line {...STILL} dataKey="share" stroke="var(--accent)" strokeWidth={2} />
          </LineChart>
        </ResponsiveContainer>
      </div>
      {curve.source !== "edited" && <CurvesByLength curves={byLength} />}
      <DialogFooter error={fault ? `${fault}.` : save.error} onCancel={close}>
        <Button
          icon={Plus}
          className="order-first mr-auto"
          disabled={points.length >= MAX_CURVE_POINTS}
          onClick={() => setPoints([...points, { ...last, daysBefore: Math.max(0, last.daysBefore - 1) }])}
        >
          Add a point
        </Button>
        {curve.source === "edited" && (
          <Button needs="planner" onClick={() => void save.run(null)}>
            Forget my curve
          </Button>
        )}
        <Button
          needs="planner"
          variant="primary"
          disabled={Boolean(fault)}
          isBusy={save.isBusy}
          onClick={() => void save.run(sorted)}
        >
          Save curve
        </Button>
      </DialogFooter>
    </>
  );
}
