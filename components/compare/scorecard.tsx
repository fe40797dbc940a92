import type { ReactNode } from "react";
import { Loading } from "../ui/loaded";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import { describeBasis } from "./describe-source";
import type { PartProps } from "./entries";
import { LikelyTable } from "./likely-table";
import { PaperTable } from "./paper-table";
import type { Likely } from "./use-likely-sales";

export function Scorecard(props: PartProps & { likely: Likely }): ReactNode {
  const { compared, view, setView, likely } = props;
  const isDetailed = view.tab === "fairness" || view.exact;
  const usual =
    compared.variance && !isDetailed && view.panel !== "current" && view.panel !== "what-if"
      ? "likely"
      : "paper";
  const keepsSeats = compared.limits.tickets.some(({ min, pin }) => min ?? pin);
  const canSimulate = Boolean(likely.firstCome) || likely.isLoading;
  const isLikely = canSimulate && (view.figures ?? usual) === "likely";
  return (
    <Card
      title="Scorecard"
      className="gap-1! py-2!"
      about={`${isLikely ? `Likely sales as people book, on ${likely.days || "some"} simulated days, with the difference from first come.` : "On paper: what each sells if demand is just as expected."} Demand rests on ${describeBasis(compared.source)}.${keepsSeats ? " First come keeps no seats for your minimums and pins." : ""}`}
      actions={
        <>
          {!isLikely && (
            <Checkbox
              label="Before rounding"
              checked={view.exact}
              onChange={({ target }) => setView({ exact: target.checked || undefined })}
            />
          )}
          {canSimulate && (
            <Button onClick={() => setView({ figures: isLikely ? "paper" : "likely" })}>
              {isLikely ? "On paper" : "Likely sales"}
            </Button>
          )}
        </>
      }
    >
      {!isLikely ? (
        <PaperTable {...props} isDetailed={isDetailed} />
      ) : likely.firstCome ? (
        <div aria-busy={likely.isLoading} className="aria-busy:opacity-50">
          <LikelyTable {...props} />
        </div>
      ) : (
        <Loading />
      )}
    </Card>
  );
}
