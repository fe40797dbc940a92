import { PinOff } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { zeros } from "@/lib/collections";
import { MAX_SEATS, ticketName } from "@/lib/rail/network/line";
import { quoted } from "@/lib/text";
import { Legend } from "../charts/chart-parts";
import { Matrix } from "../matrix/matrix";
import { useBucketSlice } from "../matrix/use-bucket-slice";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { Reason } from "../ui/reason";
import { OneOf } from "../ui/toggles";
import type { PartProps } from "./entries";
import { FocusChoice } from "./focus-choice";
import { heatOf } from "./heat-cells";
import { limitsOn, withTicketLimit } from "./panels/change-settings";
import { PinEffects } from "./pin-effects";
import { arithmeticOf, reasonOf } from "./why";

export function HeatMap(props: PartProps): ReactNode {
  const { compared, entries, focus, ticket, view, setView } = props;
  const { stops, tickets, claims, limits } = compared;
  const [fault, setFault] = useState<string>();
  const [slice, bucketChoice] = useBucketSlice(tickets);
  const others = useMemo(() => entries.filter((entry) => entry !== focus), [entries, focus]);
  const against = useMemo(
    () => others.find(({ id }) => id === (view.against ?? "in-force")) ?? others[0] ?? focus,
    [others, view.against, focus],
  );
  const { cells, legend, key, amounts } = useMemo(() => {
    const { totals } = slice;
    const heat = heatOf(
      view.show,
      totals(claims),
      { planned: totals(focus.planned), served: totals(focus.served), marks: slice.marks(focus) },
      totals(against.planned),
      entries.map(({ planned }) => totals(planned)),
    );
    const isLimited = zeros(claims.length);
    for (const limit of limits.tickets) isLimited[limit.ticket] = 1;
    if (focus.outcome)
      totals(isLimited).forEach((count, cell) => count > 0 && (heat.cells[cell]!.isMarked = true));
    return {
      ...heat,
      amounts:
        view.show === "quota" ? totals(focus.planned) : view.show === "demand" ? totals(claims) : undefined,
    };
  }, [view.show, claims, focus, against, entries, limits, slice]);
  const chosenCell = slice.cellOf(ticket);
  const explained = slice.ticketOf(chosenCell, ticket);
  const canPin = view.show === "quota" && Boolean(focus.outcome);

  function pin(edited: number, typed: string): void {
    // The cell may have had a sign before its figure.
    const text = typed.replace(/^[≤~]/, "");
    const isSound = text === "" || (/^\d+$/.test(text) && Number(text) <= MAX_SEATS);
    setFault(isSound ? undefined : `${quoted(text)} is not a whole number of seats.`);
    if (isSound)
      setView(
        {
          settings: withTicketLimit(view.settings, stops, slice.tickets[edited]!, {
            pin: text === "" ? undefined : Number(text),
          }),
        },
        { newEntry: true },
      );
  }

  return (
    <Card
      title="Origin–destination matrix"
      about={
        canPin
          ? "Type over a figure to pin it. A corner mark shows a limit, and a blank cell is not sold."
          : "A blank cell is not sold."
      }
      actions={
        <>
          <OneOf
            label="Show"
            value={view.show}
            options={[
              ["quota", "Seats"],
              ["fill", "Share served"],
              ["demand", "Demand"],
              ["difference", "Difference"],
            ]}
            onChange={(show) => setView({ show, tab: "matrix" })}
          />
          {bucketChoice}
          {view.show !== "demand" && <FocusChoice {...props} />}
          {view.show === "difference" && others.length > 0 && (
            <Select
              label="Less"
              className="w-44"
              value={against.id}
              options={others.map(({ id, name }) => [id, name])}
              onChange={(id) => setView({ against: id })}
            />
          )}
        </>
      }
    >
      <PinEffects {...props} />
      <Legend series={legend} />
      {key && <p className="caption">{key}</p>}
      <Matrix
        amounts={amounts}
        label="Quota matrix"
        stops={stops}
        tickets={slice.tickets}
        cells={cells}
        chosen={chosenCell}
        onChoose={(cell) => setView({ ticket: slice.ticketOf(cell, ticket) })}
        onEdit={canPin ? pin : undefined}
      />
      <ErrorNotice error={fault} />
      <div className="flex min-h-10 items-start gap-3">
        <p aria-live="polite" className="flex-1">
          <Reason arithmetic={arithmeticOf(focus, explained)}>
            {ticketName(stops, tickets[explained]!)} {reasonOf(compared, focus, explained)}
          </Reason>
        </p>
        {limitsOn(view.settings, stops, slice.tickets[chosenCell]!).some(
          (limit) => limit.pin !== undefined,
        ) && (
          <Button icon={PinOff} onClick={() => pin(chosenCell, "")}>
            Unpin
          </Button>
        )}
      </div>
    </Card>
  );
}
