import type { ImportOptions } from "@/lib/files/read-options";
import type { FileReport, ImportKind } from "@/lib/server/import-log/report";

/** A file on its way in. */
export interface Draft {
  key: number;
  name: string;
  size: number;
  /** Of the upload, from 0 to 1. */
  sent: number;
  upload?: string;
  error?: Error;
  options: ImportOptions;
  /** The file whose mapping was taken over; null once that is settled without one. */
  recalledFrom?: string | null;
}

export type Kind = ImportKind | "examples" | "holidays";

export const KIND_LABELS: Record<Kind, string> = {
  stops: "Stops",
  stations: "Stations and aliases",
  coaches: "Coaches",
  seats: "Seats by date",
  demand: "Demand",
  bookings: "Bookings so far",
  buckets: "Buckets",
  fares: "Fares",
  gtfs: "GTFS timetable",
  examples: "Examples",
  holidays: "Holidays",
};

/** An answer adds to the columns, stations and filters chosen before. */
export function withAnswer(options: ImportOptions, answer: ImportOptions): ImportOptions {
  return {
    ...options,
    ...answer,
    ...(answer.columns && { columns: { ...options.columns, ...answer.columns } }),
    ...(answer.stations && { stations: { ...options.stations, ...answer.stations } }),
    ...(answer.where && { where: [...(options.where ?? []), ...answer.where] }),
  };
}

/** Coming dates may be bookings or expected demand, and a wrong guess would spoil every plan, so the screen waits for the answer. */
export function asksForKind({ tally }: FileReport): boolean {
  return tally?.questions.some(({ choices }) => choices.some(({ options }) => options.kind)) ?? false;
}
