import { UNSEATED_CAUSES } from "@/lib/rail/seating/seat-chart";
import type { Cell } from "./csv";
import type { QuotaSheet } from "./quota-table";

export const SEAT_FILES = ["seats", "unseated"] as const;
export type SeatFile = (typeof SEAT_FILES)[number];

export const SEAT_COLUMNS = ["train", "date", "class", "coach", "seat", "origin", "destination"] as const;

type Charted = Pick<QuotaSheet, "train" | "date" | "className" | "stops" | "seatChart">;

/** A departure with no chart has no rows. */
export const SEAT_TABLES: Record<SeatFile, { header: () => string[]; rows: (sheet: Charted) => Cell[][] }> = {
  /** A row for each use of a seat, in order of coach, seat and stop. */
  seats: {
    header: () => [...SEAT_COLUMNS],
    rows: ({ train, date, className, stops, seatChart }) =>
      (seatChart?.blocks ?? [])
        .flatMap((block) =>
          Array.from({ length: block.count }, (_, step) => ({ ...block, seat: block.first + step })),
        )
        .sort((a, b) => a.coach - b.coach || a.seat - b.seat || a.from - b.from)
        .map(({ coach, seat, from, to }) => [
          train,
          date,
          className,
          seatChart!.coaches[coach]!.name,
          seat,
          stops[from]!.name,
          stops[to]!.name,
        ]),
  },
  /** A row for each ticket with planned seats that have no number. */
  unseated: {
    header: () => ["train", "date", "class", "origin", "destination", "planned", "unseated", "cause"],
    rows: ({ train, date, className, stops, seatChart }) =>
      (seatChart?.unseated ?? []).map(({ ride, count, cause }) => {
        const { from, to, count: planned } = seatChart!.rides[ride]!;
        return [
          train,
          date,
          className,
          stops[from]!.name,
          stops[to]!.name,
          planned,
          count,
          UNSEATED_CAUSES[cause],
        ];
      }),
  },
};
