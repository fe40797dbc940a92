-- Bookings. An account holds a departure's running totals, and the totals and events behind it are kept apart.

CREATE TABLE "BookingAccount" (
  "id" SERIAL PRIMARY KEY,
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "formerClass" TEXT,
  "revisionId" INTEGER NOT NULL REFERENCES "RouteRevision" ON DELETE RESTRICT ON UPDATE CASCADE,
  "formerRevisionIds" INTEGER[] DEFAULT '{}',
  "entries" JSONB NOT NULL,
  "closed" INTEGER[] DEFAULT '{}',
  "at" TIMESTAMPTZ(3) NOT NULL,
  "heardOn" DATE NOT NULL,
  "eventsHeardOn" DATE,
  "isSettled" BOOLEAN NOT NULL DEFAULT false,
  "isStale" BOOLEAN NOT NULL DEFAULT false
);
CREATE INDEX "BookingAccount_classId_date_idx" ON "BookingAccount" ("classId", "date");
CREATE INDEX "BookingAccount_isSettled_date_idx" ON "BookingAccount" ("isSettled", "date");
CREATE INDEX "BookingAccount_revisionId_idx" ON "BookingAccount" ("revisionId");
CREATE INDEX "BookingAccount_last_event" ON "BookingAccount" ("classId", "eventsHeardOn") WHERE "eventsHeardOn" IS NOT NULL;
CREATE INDEX "BookingAccount_with_strays" ON "BookingAccount" ("classId") WHERE "formerClass" IS NOT NULL OR "formerRevisionIds" <> '{}';
CREATE INDEX "BookingAccount_stale" ON "BookingAccount" ("classId") WHERE "isStale";

CREATE TABLE "BookingTotals" (
  "id" BIGSERIAL PRIMARY KEY,
  "accountId" INTEGER NOT NULL REFERENCES "BookingAccount" ON DELETE CASCADE ON UPDATE CASCADE,
  "importId" INTEGER REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "revisionId" INTEGER NOT NULL,
  "entries" JSONB NOT NULL,
  "at" TIMESTAMPTZ(3) NOT NULL,
  "heardOn" DATE NOT NULL
);
CREATE INDEX "BookingTotals_accountId_at_idx" ON "BookingTotals" ("accountId", "at");
CREATE INDEX "BookingTotals_of_imports" ON "BookingTotals" ("importId") WHERE "importId" IS NOT NULL;

CREATE TABLE "BookingEvent" (
  "id" BIGSERIAL,
  "accountId" INTEGER NOT NULL REFERENCES "BookingAccount" ON DELETE CASCADE ON UPDATE CASCADE,
  "importId" INTEGER REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "revisionId" INTEGER NOT NULL,
  "origin" SMALLINT NOT NULL,
  "destination" SMALLINT NOT NULL,
  "reference" TEXT COLLATE "C" NOT NULL,
  "mark" TEXT,
  "bucket" TEXT,
  "passengers" DOUBLE PRECISION NOT NULL,
  "waitlisted" DOUBLE PRECISION NOT NULL,
  "daysAhead" INTEGER,
  "at" TIMESTAMPTZ(3) NOT NULL,
  "heardOn" DATE NOT NULL,
  PRIMARY KEY ("accountId", "reference", "id")
);

-- Accounts are marked stale, and are added up when the database is next opened.
INSERT INTO "BookingAccount" ("classId", "date", "formerClass", "revisionId", "formerRevisionIds", "entries", "at", "heardOn", "eventsHeardOn", "isSettled", "isStale")
SELECT "classId", "date", "formerClass", (array_agg("revisionId" ORDER BY "id" DESC))[1],
  array_remove(array_agg(DISTINCT used.revision), (array_agg("revisionId" ORDER BY "id" DESC))[1]), '[]',
  (array_agg("at" ORDER BY "id" DESC))[1], max("heardOn"), max("heardOn") FILTER (WHERE NOT "isTotals" AND "heardOn" <= "date"), bool_and("isSettled"), true
FROM "BookingBatch", unnest("revisionId" || "formerRevisionIds") used (revision) GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

-- Batches counted in the order of their arrival, so each gets a time that is later than all before it.
CREATE TEMPORARY TABLE timed ON COMMIT DROP AS
SELECT b.*, a."id" AS "accountId", max(b."at") OVER earlier + 2 * (row_number() OVER earlier - 1) * interval '1 ms' AS time
FROM "BookingBatch" b JOIN "BookingAccount" a ON (a."classId", a."date") = (b."classId", b."date") AND a."formerClass" IS NOT DISTINCT FROM b."formerClass"
WINDOW earlier AS (PARTITION BY a."id" ORDER BY b."id");

UPDATE "BookingAccount" a SET "closed" = ARRAY(
  SELECT unnest(ARRAY[b."closed"[place], b."closed"[place + 1], coalesce(b."importId", 0), b."revisionId"])
  FROM timed b, generate_series(1, cardinality(b."closed") - 1, 2) place WHERE b."accountId" = a."id")
WHERE "id" IN (SELECT "accountId" FROM timed WHERE "closed" <> '{}');

INSERT INTO "BookingTotals" ("accountId", "importId", "revisionId", "entries", "at", "heardOn")
SELECT "accountId", "importId", "revisionId", jsonb_path_query_array("entries", 'strict $[*] ? (@[5] == null)'), time, "heardOn"
FROM timed WHERE "isTotals" ORDER BY "id";

INSERT INTO "BookingEvent" ("accountId", "importId", "revisionId", "origin", "destination", "reference", "bucket", "passengers", "waitlisted", "daysAhead", "at", "heardOn")
SELECT "accountId", "importId", coalesce((entry ->> 7)::int, "revisionId"), (entry ->> 0)::smallint, (entry ->> 1)::smallint, entry ->> 5, entry ->> 6,
  (entry ->> 2)::float8, (entry ->> 3)::float8, (entry ->> 4)::int, time + interval '1 ms', "heardOn"
FROM timed, jsonb_array_elements("entries") WITH ORDINALITY given (entry, place) WHERE entry ->> 5 IS NOT NULL ORDER BY "id", place;

CREATE INDEX "BookingEvent_accountId_at_idx" ON "BookingEvent" ("accountId", "at");
CREATE INDEX "BookingEvent_of_imports" ON "BookingEvent" ("importId") WHERE "importId" IS NOT NULL;

DROP TABLE "BookingBatch";

CREATE OR REPLACE FUNCTION count_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM changed) THEN
    EXECUTE format(
      'WITH own (id) AS (%s) UPDATE "Train" SET "inputsVersion" = "inputsVersion" + 1, "forecastStamp" = %s WHERE id IN
         (SELECT id FROM own UNION SELECT "trainId" FROM "Borrowing" WHERE "similarTrainId" IN (SELECT id FROM own))',
      TG_ARGV[0],
      CASE WHEN TG_TABLE_NAME IN ('BookingAccount', 'DateLimits') THEN '"forecastStamp"' ELSE 'gen_random_uuid()' END);
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  input RECORD;
BEGIN
  FOR input IN SELECT * FROM (VALUES
      ('count_change', 'SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)'),
      ('touch', 'SELECT DISTINCT c."trainId", c.id, date, date, false FROM changed JOIN "TrainClass" c ON c.id = "classId" WHERE NOT changed."isSettled"')
    ) AS functions (name, argument),
    (VALUES ('INSERT', 'NEW'), ('UPDATE', 'NEW'), ('DELETE', 'OLD')) AS events (event, side)
  LOOP
    EXECUTE format(
      'CREATE TRIGGER %I AFTER %s ON "BookingAccount" REFERENCING %s TABLE AS changed EXECUTE FUNCTION %s(%L)',
      concat_ws('_', 'BookingAccount', input.name, lower(input.event)), input.event, input.side, input.name, input.argument);
  END LOOP;
END $$;

CREATE TABLE "RejectedBooking" (
  "id" SERIAL PRIMARY KEY,
  "kind" TEXT NOT NULL,
  "key" TEXT NOT NULL,
  "reference" TEXT,
  "item" TEXT NOT NULL,
  "cause" TEXT NOT NULL,
  "date" DATE NOT NULL,
  "at" TIMESTAMPTZ(3) NOT NULL
);
CREATE UNIQUE INDEX "RejectedBooking_key_key" ON "RejectedBooking" ("key");
CREATE INDEX "RejectedBooking_reference_idx" ON "RejectedBooking" ("reference");

-- Jobs and schedules

ALTER TABLE "Job" ADD "worker" TEXT, ADD "errors" INTEGER NOT NULL DEFAULT 0, ADD "crashes" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "Schedule" ADD "isPaused" BOOLEAN NOT NULL DEFAULT false, ADD "lastAt" TIMESTAMPTZ(3), ADD "outcome" TEXT;

-- Being told

CREATE TABLE "ToldTrouble" ("key" TEXT PRIMARY KEY);

CREATE UNLOGGED TABLE "WriteProbe" ("id" INTEGER PRIMARY KEY, "filler" TEXT NOT NULL);
ALTER TABLE "WriteProbe" ALTER "filler" SET STORAGE EXTERNAL;
