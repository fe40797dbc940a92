/** The sheets that follow the matrices in a workbook of quotas. They repeat them, so a reader passes them over. */
export const CONTROL_SHEETS = {
  quotas: "All controls",
  pool: "Seats on sale",
  caps: "Caps on groups",
  seats: "Seat chart",
  unseated: "Without a seat",
} as const;
