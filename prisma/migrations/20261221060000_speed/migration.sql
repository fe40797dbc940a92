-- Finds the fares that are for all trains without passing over each train's own, and the other way round.
DROP INDEX "Fare_trainId_idx";
CREATE INDEX "Fare_trainId_originId_destinationId_idx" ON "Fare" ("trainId", "originId", "destinationId");

-- Finds a class's last booking event without reading all that it ever had.
CREATE INDEX "BookingBatch_last_event" ON "BookingBatch" ("classId", "heardOn") WHERE NOT "isTotals";
