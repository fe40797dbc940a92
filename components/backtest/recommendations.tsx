import type { ReactNode } from "react";
import { releaseName } from "@/lib/rail/policy/selling";
import { trainAndClass } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { compareAddress, policyView } from "../compare/view";
import { figure, percent, seatRange } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Pager } from "../ui/listing";
import { Badge, ErrorNotice } from "../ui/notice";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { Gain, gainScale } from "./gain";
import type { ResultProps } from "./view";

const PAGE_SIZE = 10;

export function Recommendations({
  result: { trains, seats, peakShare },
  view,
  setView,
}: ResultProps): ReactNode {
  const apply = useAction((classId?: number) => call("applyRecommendations", { id: view.job!, classId }));
  const pages = Math.ceil(trains.length / PAGE_SIZE);
  const page = Math.min(view.page, pages);
  const scale = gainScale(trains.map(({ tested }) => tested));
  const isWhatIf = (seats ?? peakShare) !== undefined;
  return (
    <Card
      title="Recommended policies"
      about={`Each was chosen on the days before the test. Applying one saves it as the train’s policy and keeps its limits; published plans do not change.${isWhatIf ? " These were chosen for trial seats, not the trains’ own." : ""}`}
      actions={
        trains.length > 1 && (
          <Button
            needs="planner"
            disabled={apply.isBusy || trains.every(({ isApplied }) => isApplied)}
            onClick={() => void apply.run()}
          >
            Apply all {trains.length}
          </Button>
        )
      }
    >
      <ErrorNotice error={apply.error} />
      <Table
        label="Recommended policies"
        rows={trains.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)}
        keyOf={({ classId }) => classId}
        columns={[
          {
            header: "Train",
            cell: (row) => (
              <TextLink
                href={compareAddress({
                  trainId: row.trainId,
                  class: row.className || undefined,
                  seats: isWhatIf ? row.seats[0] : undefined,
                  panel: "policy",
                  ...policyView(row.recommendation),
                })}
              >
                {trainAndClass(row.train, row.className)}
              </TextLink>
            ),
          },
          { header: "Seats", kind: "figure", cell: (row) => seatRange(row.seats) },
          {
            header: "Policy",
            cell: ({ recommendation: { name, reason, settings, replans } }) => (
              <>
                <span className="font-medium">{name}</span>
                {settings.releaseDays !== undefined && ` (release ${releaseName(settings.releaseDays)})`}
                <div className="caption">
                  {reason}
                  {replans && " It needs your bookings, and a schedule that plans again each day."}
                </div>
              </>
            ),
          },
          { header: "Of hindsight", kind: "figure", cell: ({ tested }) => percent(tested.shareOfHindsight) },
          {
            header: "Gain in the test",
            kind: "figure",
            cell: ({ tested }) => <Gain scores={tested} scale={scale} />,
          },
          { header: "Passengers", kind: "figure", cell: ({ tested }) => figure(tested.passengers) },
          { header: "Worst station", kind: "figure", cell: ({ tested }) => percent(tested.worstService, 0) },
          {
            header: "Apply",
            kind: "actions",
            cell: ({ classId, isApplied }) =>
              isApplied ? (
                <Badge tone="good">In use</Badge>
              ) : (
                <Button needs="planner" disabled={apply.isBusy} onClick={() => void apply.run(classId)}>
                  Apply
                </Button>
              ),
          },
        ]}
      />
      <Pager
        page={page}
        pageSize={PAGE_SIZE}
        total={trains.length}
        onChange={(next) => setView({ page: next })}
      />
    </Card>
  );
}
