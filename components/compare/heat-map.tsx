import { PinOff } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { zeros } from "@/lib/collections";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { quoted } from "@/lib/text";
import { Legend } from "../charts/chart-parts";
import { Matrix } from "../matrix/matrix";
import { useBucketSlice } from "../matrix/use-bucket-slice";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { OneOf } from "../ui/toggles";
import type { PartProps } from "./entries";
import { FocusChoice } from "./focus-choice";
import { heatOf } from "./heat-cells";
import { limitsOn, withTicketLimit } from "./panels/change-settings";
import { PinEffects } from "./pin-effects";
import { explanation } from "./why";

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
  const { cells, legend, amounts } = useMemo(() => {
    const { totals } = slice;
    const heat = heatOf(
      view.show,
      totals(claims),
      { quotas: totals(focus.quotas), served: totals(focus.served) },
      totals(against.quotas),
      entries.map(({ quotas }) => totals(quotas)),
    );
    const isLimited = zeros(claims.length);
    for (const limit of limits.tickets) isLimited[limit.ticket] = 1;
    if (focus.outcome)
      totals(isLimited).forEach((count, cell) => count > 0 && (heat.cells[cell]!.isMarked = true));
    return {
      ...heat,
      amounts:
        view.show === "quota" ? totals(focus.quotas) : view.show === "demand" ? totals(claims) : undefined,
    };
  }, [view.show, claims, focus, against, entries, limits, slice]);
  const chosenCell = slice.cellOf(ticket);
  const canPin = view.show === "quota" && Boolean(focus.outcome);

  function pin(edited: number, text: string): void {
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
          ? "Type over a quota to pin it: the other seats are shared out again. A corner mark shows a limit. A blank cell is not sold."
          : "A blank cell is not sold."
      }
      actions={
        <>
          <OneOf
            label="Show"
            value={view.show}
            options={[
              ["quota", "Quota"],
              ["fill", "Fill rate"],
              ["demand", "Demand"],
              ["difference", "Difference"],
            ]}
            onChange={(show) => setView({ show })}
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
          {explanation(compared, focus, slice.ticketOf(chosenCell, ticket))}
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
