-- Finds the fares that are for all trains without passing over each train's own, and the other way round.
DROP INDEX "Fare_trainId_idx";
CREATE INDEX "Fare_trainId_originId_destinationId_idx" ON "Fare" ("trainId", "originId", "destinationId");

-- Finds a class's last booking event without reading all that it ever had.
CREATE INDEX "BookingBatch_last_event" ON "BookingBatch" ("classId", "heardOn") WHERE NOT "isTotals";

-- Today and the fleet read the coming weeks of every train from these two indexes alone.
CREATE INDEX "Plan_live_by_date" ON "Plan" ("status", "date") INCLUDE ("classId", "id", "inputsVersion")
  WHERE "status" IN ('draft', 'published');
DROP INDEX "BookingBatch_isSettled_date_idx";
CREATE INDEX "BookingBatch_by_date" ON "BookingBatch" ("isSettled", "date", "classId", "heardOn", "isTotals");

-- Arrays are read many times faster than JSON. The table is a cache, which the fleet screen fills again.
DELETE FROM "Outlook";
ALTER TABLE "Outlook"
  DROP "content",
  ADD "loads" DOUBLE PRECISION[],
  ADD "classes" INTEGER[],
  ADD "stalePlans" INTEGER[],
  ADD "soundPlans" INTEGER[],
  ADD "lack" TEXT;
