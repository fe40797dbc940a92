import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { z } from "zod";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { plainReason } from "@/lib/rail/explain/plain-reason";
import { ticketName } from "@/lib/rail/network/line";
import { useUrlState } from "../api/use-url-state";
import { withTerms } from "../api/with-terms";
import { Legend } from "../charts/chart-parts";
import { heatOf } from "../compare/heat-cells";
import { Matrix } from "../matrix/matrix";
import { useBucketSlice } from "../matrix/use-bucket-slice";
import { Card } from "../ui/card";
import { Reason } from "../ui/reason";
import type { Plan } from "./plan";

/** A link may ask for the reason for one ticket's quota. */
const VIEW = z.object({ ticket: z.int().min(0).optional() });

export function PlanMatrix({ plan }: { plan: Plan }): ReactNode {
  const { comparison, planned, served, reproduces, scorecard } = plan;
  const [{ ticket }] = useUrlState(VIEW);
  const linked = ticket !== undefined && ticket < planned.length ? ticket : undefined;
  const [chosen, setChosen] = useState(linked ?? scorecard.worstServed?.ticket ?? 0);
  const reason = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (linked !== undefined) reason.current?.scrollIntoView({ block: "center" });
  }, [linked]);
  const [slice, bucketChoice] = useBucketSlice(comparison.tickets);
  const { cells, legend, key, amounts } = useMemo(() => {
    const own = slice.totals(planned);
    return {
      ...heatOf(
        "quota",
        slice.totals(comparison.claims),
        { planned: own, served: slice.totals(served), marks: slice.marks(plan) },
        own,
        [own],
      ),
      amounts: own,
    };
  }, [plan, comparison, planned, served, slice]);
  const explained = slice.ticketOf(slice.cellOf(chosen), chosen);
  const [planning, outcome] = [withTerms(comparison), comparison.outcomes[0]!];
  return (
    <Card
      title="Planned seats"
      about="Choose a cell to see the reason for it."
      className="print:hidden"
      actions={bucketChoice}
    >
      <Legend series={legend} />
      {key && <p className="caption">{key}</p>}
      <Matrix
        amounts={amounts}
        label="Quota matrix"
        stops={comparison.stops}
        tickets={slice.tickets}
        cells={cells}
        chosen={slice.cellOf(chosen)}
        onChoose={(cell) => setChosen(slice.ticketOf(cell, chosen))}
      />
      {reproduces && (
        <p ref={reason} aria-live="polite">
          <Reason arithmetic={describeQuota(planning, outcome, explained)}>
            {ticketName(comparison.stops, comparison.tickets[explained]!)}{" "}
            {plainReason(planning, outcome, explained)}
          </Reason>
        </p>
      )}
    </Card>
  );
}
