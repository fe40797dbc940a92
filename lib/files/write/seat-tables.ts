import { UNSEATED_CAUSES, type Ride } from "@/lib/rail/seating/seat-chart";
import type { Cell } from "./csv";
import type { QuotaColumn, QuotaSheet, RuleQuotas } from "./quota-table";

export const SEAT_FILES = ["seats", "unseated"] as const;
export type SeatFile = (typeof SEAT_FILES)[number];

export const SEAT_COLUMNS = ["train", "date", "class", "coach", "seat", "origin", "destination"] as const;

/** Of the quota file's `columns`, only the bucket bears on these tables. A departure with no chart has no rows. */
interface SeatTable {
  header: (rivals: readonly RuleQuotas[], columns?: QuotaColumn[]) => string[];
  rows: (
    sheet: Pick<QuotaSheet, "train" | "date" | "className" | "stops" | "seatChart">,
    columns?: QuotaColumn[],
  ) => Cell[][];
}

const bucketHeader = (columns: QuotaColumn[] = []): string[] => columns.filter((name) => name === "bucket");
const bucketCell = ({ bucket }: Ride, columns?: QuotaColumn[]): string[] =>
  bucketHeader(columns).map(() => bucket?.name ?? "");

/** A row for each use of a seat, in order of coach, seat and stop. */
const SEATS: SeatTable = {
  header: (_, columns) => [...SEAT_COLUMNS, ...bucketHeader(columns)],
  rows({ train, date, className, stops, seatChart }, columns) {
    if (!seatChart) return [];
    const { coaches, rides, blocks } = seatChart;
    return blocks
      .flatMap((block) =>
        Array.from({ length: block.count }, (_, step) => ({ block, seat: block.first + step })),
      )
      .sort((a, b) => a.block.coach - b.block.coach || a.seat - b.seat || a.block.from - b.block.from)
      .map(({ block: { coach, ride, from, to }, seat }) => [
        train,
        date,
        className,
        coaches[coach]!.name,
        seat,
        stops[from]!.name,
        stops[to]!.name,
        ...bucketCell(rides[ride]!, columns),
      ]);
  },
};

/** A row for each ticket with planned seats that have no number. */
const UNSEATED: SeatTable = {
  header: (_, columns) => [
    "train",
    "date",
    "class",
    "origin",
    "destination",
    "planned",
    "unseated",
    "cause",
    ...bucketHeader(columns),
  ],
  rows: ({ train, date, className, stops, seatChart }, columns) =>
    (seatChart?.unseated ?? []).map(({ ride: index, count, cause }) => {
      const ride = seatChart!.rides[index]!;
      return [
        train,
        date,
        className,
        stops[ride.from]!.name,
        stops[ride.to]!.name,
        ride.count,
        count,
        UNSEATED_CAUSES[cause],
        ...bucketCell(ride, columns),
      ];
    }),
};

export const SEAT_TABLES: Record<SeatFile, SeatTable> = { seats: SEATS, unseated: UNSEATED };
