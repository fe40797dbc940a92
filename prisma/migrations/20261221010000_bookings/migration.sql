ALTER TABLE "Demand" ADD "log" DOUBLE PRECISION[] DEFAULT '{}';

CREATE TABLE "BookingBatch" (
  "id" BIGSERIAL PRIMARY KEY,
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "importId" INTEGER REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "revisionId" INTEGER NOT NULL REFERENCES "RouteRevision" ON DELETE RESTRICT ON UPDATE CASCADE,
  "isTotals" BOOLEAN NOT NULL,
  "entries" JSONB NOT NULL,
  "closed" INTEGER[] DEFAULT '{}',
  "at" TIMESTAMPTZ(3) NOT NULL,
  "heardOn" DATE NOT NULL,
  "isSettled" BOOLEAN NOT NULL DEFAULT false
);
CREATE INDEX "BookingBatch_classId_date_idx" ON "BookingBatch" ("classId", "date");
CREATE INDEX "BookingBatch_isSettled_date_idx" ON "BookingBatch" ("isSettled", "date");
CREATE INDEX "BookingBatch_importId_idx" ON "BookingBatch" ("importId");
CREATE INDEX "BookingBatch_revisionId_idx" ON "BookingBatch" ("revisionId");

CREATE TRIGGER "BookingBatch_insert" AFTER INSERT ON "BookingBatch" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "BookingBatch_update" AFTER UPDATE ON "BookingBatch" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "BookingBatch_delete" AFTER DELETE ON "BookingBatch" REFERENCING OLD TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
