import type { ReactNode } from "react";
import { sum } from "@/lib/collections";
import { bucketNames, hasBuckets, pairsIn } from "@/lib/rail/network/buckets";
import { counted } from "@/lib/text";
import { percent, seatRange } from "../format";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import { Loading } from "../ui/loaded";
import { OneOf } from "../ui/toggles";
import { describeDemand, SEAT_ORIGINS } from "./describe-source";
import type { PartProps } from "./entries";
import { LikelyTable } from "./likely-table";
import { PaperTable } from "./paper-table";
import type { Likely } from "./use-likely-sales";

export function Scorecard(props: PartProps & { likely: Likely }): ReactNode {
  const { compared, view, setView, likely } = props;
  const { tickets, claims, seats, source, settings, variance } = compared;
  const usual =
    variance && !view.exact && view.tab !== "fairness" && view.panel !== "current" && view.panel !== "what-if"
      ? "likely"
      : "paper";
  const figures = likely.firstCome || likely.isLoading ? (view.figures ?? usual) : "paper";

  return (
    <Card
      title="Scorecard"
      className="gap-1! py-2!"
      about={`${counted(sum(claims), "passenger")} on ${counted(pairsIn(tickets).length, "ticket")}${hasBuckets(tickets) ? ` in ${counted(bucketNames(tickets).length, "bucket")}` : ""}, from ${describeDemand(source)}${settings.demandScale === undefined ? "" : `, scaled to ${percent(settings.demandScale, 0)}`}. ${seatRange(seats)} seats${SEAT_ORIGINS[source.seatsFrom]}.${figures === "likely" ? " Signed figures are against first come." : ""}`}
      actions={
        <>
          {figures === "paper" && (
            <Checkbox
              label="Before rounding"
              checked={view.exact}
              onChange={({ target }) => setView({ exact: target.checked || undefined })}
            />
          )}
          <OneOf
            label="Figures"
            hideLabel
            value={figures}
            options={[
              ["likely", "Likely sales"],
              ["paper", "On paper"],
            ]}
            onChange={(chosen) => setView({ figures: chosen })}
          />
        </>
      }
    >
      {figures === "paper" ? (
        <PaperTable {...props} />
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
