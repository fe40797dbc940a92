import type { Transaction } from "../db/database";

/** Takes out of Borrow history the rows that a deleted or merged station has left without a meaning. */
export async function forgetBorrowedStations({ sql }: Transaction): Promise<void> {
  await sql.query(
    `WITH sound AS (
       SELECT "trainId", (SELECT coalesce(jsonb_agg(stop ORDER BY place), '[]') FROM (
         SELECT DISTINCT ON (stop ->> 'station') stop, place FROM jsonb_array_elements(stops) WITH ORDINALITY given (stop, place)
         WHERE stop ->> 'station' <> stop ->> 'like' AND ARRAY[stop ->> 'station', stop ->> 'like'] <@ ARRAY(SELECT id::text FROM "Station")
         ORDER BY stop ->> 'station', place) kept) AS stops FROM "Borrowing")
     UPDATE "Borrowing" b SET stops = sound.stops FROM sound WHERE b."trainId" = sound."trainId" AND b.stops <> sound.stops`,
  );
}
