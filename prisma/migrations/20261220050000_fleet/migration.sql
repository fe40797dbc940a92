CREATE TABLE "Schedule" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "definition" JSONB NOT NULL,
  "actor" JSONB NOT NULL,
  "nextAt" TIMESTAMPTZ(3) NOT NULL,
  "failure" TEXT
);

CREATE TABLE "Run" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "request" JSONB NOT NULL,
  "actor" JSONB NOT NULL,
  "scheduleId" INTEGER REFERENCES "Schedule" ON DELETE SET NULL ON UPDATE CASCADE,
  "publishWhenDone" BOOLEAN NOT NULL DEFAULT false,
  "note" TEXT,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "publishedAt" TIMESTAMPTZ(3)
);

ALTER TABLE "Job" ADD "runId" INTEGER REFERENCES "Run" ON DELETE CASCADE ON UPDATE CASCADE;
CREATE INDEX "Job_runId_idx" ON "Job" ("runId");

ALTER TABLE "Plan"
  ADD "runId" INTEGER REFERENCES "Run" ON DELETE SET NULL ON UPDATE CASCADE,
  ADD "inputsVersion" INTEGER NOT NULL DEFAULT 0,
  ADD "comparedWithId" INTEGER,
  ADD "seatsMoved" DOUBLE PRECISION,
  ALTER "variance" SET STORAGE EXTERNAL;
CREATE UNIQUE INDEX "Plan_runId_classId_date_key" ON "Plan" ("runId", "classId", "date");

CREATE TABLE "Outlook" (
  "trainId" INTEGER NOT NULL REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE,
  "month" TEXT NOT NULL,
  "inputsVersion" INTEGER NOT NULL,
  "content" JSONB NOT NULL,
  PRIMARY KEY ("trainId", "month")
);

-- A train's inputsVersion rises whenever anything that its plans rest on may have changed.

ALTER TABLE "Train" ADD "inputsVersion" INTEGER NOT NULL DEFAULT 1;

CREATE FUNCTION count_own_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."inputsVersion" := OLD."inputsVersion" + 1;
  RETURN NEW;
END $$;
CREATE TRIGGER "Train_inputs" BEFORE UPDATE OF "routeId", "calendar" ON "Train" FOR EACH ROW
  EXECUTE FUNCTION count_own_change();

-- Its argument selects, from the changed rows, the ids of the trains that they bear on.
CREATE FUNCTION count_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM changed) THEN
    EXECUTE format(
      'WITH own (id) AS (%s) UPDATE "Train" SET "inputsVersion" = "inputsVersion" + 1 WHERE id IN
         (SELECT id FROM own UNION SELECT "trainId" FROM "Borrowing" WHERE "similarTrainId" IN (SELECT id FROM own))',
      TG_ARGV[0]);
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  of_class TEXT := 'SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)';
  of_train TEXT := 'SELECT "trainId" FROM changed';
  of_train_or_all TEXT := of_train || ' UNION SELECT id FROM "Train" WHERE EXISTS (SELECT FROM changed WHERE "trainId" IS NULL)';
  of_route TEXT := 'SELECT id FROM "Train" WHERE "routeId" IN (SELECT id FROM changed)';
  -- Quotas for days that have been sold tell which tickets sold out, and so bear on forecasts.
  of_sold_days TEXT := 'SELECT c."trainId" FROM changed JOIN "Plan" p ON p.id = "planId" JOIN "TrainClass" c ON c.id = p."classId"
    WHERE EXISTS (SELECT FROM "Demand" d WHERE d."classId" = c.id AND d.date >= coalesce(p.date, at::date))';
  input RECORD;
BEGIN
  FOR input IN SELECT * FROM (VALUES
      ('Demand', of_class), ('DatedSeats', of_class), ('Adjustment', of_class), ('CurrentQuotas', of_class),
      ('TrainClass', of_train), ('Borrowing', of_train), ('Fare', of_train_or_all), ('Event', of_train_or_all),
      ('Route', of_route), ('Publication', of_sold_days)) AS tables (name, trains),
    (VALUES ('INSERT', 'NEW'), ('UPDATE', 'NEW'), ('UPDATE', 'OLD'), ('DELETE', 'OLD')) AS events (event, side)
  LOOP
    EXECUTE format(
      'CREATE TRIGGER %I AFTER %s ON %I REFERENCING %s TABLE AS changed EXECUTE FUNCTION count_change(%L)',
      concat_ws('_', input.name, lower(input.event), lower(input.side)), input.event, input.name, input.side, input.trains);
  END LOOP;
END $$;
