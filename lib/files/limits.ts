const MB = 1024 * 1024;

export const LIMITS = {
  /** A text file or a GTFS feed, once unpacked. */
  unpackedBytes: 2048 * MB,
  // A workbook is read whole, in memory.
  workbookBytes: 50 * MB,
  unpackedWorkbookBytes: 250 * MB,
  lineCharacters: 1_000_000,
  nameCharacters: 200,
  /** Of any table but demand, which alone is not held in memory. */
  tableRows: 2_000_000,
  /** JSON and Parquet are held in memory too. */
  recordFileBytes: 200 * MB,
  problemFileBytes: 200 * MB,
};

export function sizeInWords(bytes: number): string {
  if (bytes < MB) return `${Math.ceil(bytes / 1024)} kB`;
  const [amount, unit] = bytes < 1024 * MB ? [bytes / MB, "MB"] : [bytes / 1024 / MB, "GB"];
  return `${Number(amount.toFixed(1))} ${unit}`;
}
