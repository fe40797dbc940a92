import type { ReactNode } from "react";
import { shareBookedBy } from "@/lib/demand/bookings/booking-curve";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { percent } from "../format";
import { Table, type Column } from "../ui/table";

const SHOWN_DAYS = [30, 14, 7, 3, 1];

export function CurvesByLength({ curves }: { curves: OutputOf<"getPolicy">["tripCurves"] }): ReactNode {
  return (
    <>
      <Table
        label="Booked by length of trip"
        rows={curves}
        columns={[
          {
            header: "Length of trip",
            cell: ({ upToShareOfRoute: share }) =>
              share < 1 ? `Up to ${percent(share, 0)} of the route` : "The longest",
          },
          ...SHOWN_DAYS.map((days): Column<(typeof curves)[number]> => ({
            header: `${counted(days, "day")} before`,
            kind: "figure",
            cell: ({ points }) => percent(shareBookedBy(points, days), 0),
          })),
        ]}
      />
      <p className="caption">
        A train on sale is planned with these curves by length of trip. A curve that you save replaces them
        all.
      </p>
    </>
  );
}
