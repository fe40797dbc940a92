-- "madeOn" and "toldOn" are the operator's date when the row was written, so no change of time zone can move them.

ALTER TABLE "Import" ADD "madeOn" DATE NOT NULL DEFAULT CURRENT_DATE;
UPDATE "Import" SET "madeOn" = "createdAt"::date;

-- What is on sale

CREATE TABLE "Cut" (
  "id" SERIAL PRIMARY KEY,
  "reasons" TEXT[],
  "basisHash" TEXT NOT NULL REFERENCES "PlanBasis" ON DELETE RESTRICT ON UPDATE CASCADE,
  "seats" INTEGER[],
  "demand" DOUBLE PRECISION[],
  "quotas" INTEGER[],
  "ceilings" INTEGER[],
  "planned" INTEGER[],
  "sold" INTEGER[],
  "seatsOnSale" INTEGER[],
  "pool" INTEGER[],
  "caps" JSONB NOT NULL
);
CREATE INDEX "Cut_basisHash_idx" ON "Cut" ("basisHash");

ALTER TABLE "Publication"
  ADD "toldOn" DATE NOT NULL DEFAULT CURRENT_DATE,
  ADD "cutId" INTEGER REFERENCES "Cut" ON DELETE RESTRICT ON UPDATE CASCADE,
  ADD "lapsesOn" DATE,
  ADD "lapsedCeilings" INTEGER[] DEFAULT '{}',
  ADD "fittedTo" TEXT;
CREATE INDEX "Publication_cutId_idx" ON "Publication" ("cutId") WHERE "cutId" IS NOT NULL;
UPDATE "Publication" SET "toldOn" = "at"::date;
-- The examples came with plans for past days, which stand for plans that were in force on them.
UPDATE "Publication" u SET "toldOn" = u."date"
FROM "TrainChange" made JOIN "Import" i ON i."id" = made."importId"
WHERE made."trainId" = u."trainId" AND i."kind" = 'examples' AND u."date" < u."toldOn"
  AND u."id" = (SELECT min("id") FROM "Publication" WHERE "classId" = u."classId" AND "date" = u."date")
  AND u."at" < i."createdAt" + interval '1 minute';

ALTER TABLE "Plan" ADD "comparedPassengers" DOUBLE PRECISION, ADD "comparedRevenue" DECIMAL(30, 4);

ALTER TABLE "PlanCheck"
  DROP "inputsVersion",
  ALTER "inputsHash" DROP NOT NULL,
  ADD "foundOn" DATE,
  ADD "renewedOn" DATE,
  ADD "isOutrun" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "BookingBatch" ADD "formerClass" TEXT, ADD "formerRevisionIds" INTEGER[] DEFAULT '{}';
CREATE INDEX "BookingBatch_with_strays" ON "BookingBatch" ("classId")
  WHERE "formerClass" IS NOT NULL OR "formerRevisionIds" <> '{}';

-- Standings

DROP TABLE "Outlook";

CREATE TABLE "Standing" (
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "load" DOUBLE PRECISION,
  "lack" TEXT,
  "stalePlanId" INTEGER,
  "cause" TEXT,
  "weight" DOUBLE PRECISION NOT NULL,
  "refused" DOUBLE PRECISION NOT NULL,
  "signs" TEXT[],
  "signsSetAside" TEXT[] DEFAULT '{}',
  "content" JSONB,
  PRIMARY KEY ("classId", "date")
);
CREATE INDEX "Standing_by_date" ON "Standing" ("date");
CREATE INDEX "Standing_most_urgent" ON "Standing" ("cause", ("signs" <@ "signsSetAside"), "weight" DESC, "date", "classId")
  WHERE "cause" IS NOT NULL;

-- Today reads its totals from here, so that it is as quick for a large fleet as for a small one.
CREATE TABLE "StandingTotal" (
  "date" DATE NOT NULL,
  "cause" TEXT NOT NULL,
  "isSetAside" BOOLEAN NOT NULL,
  "departures" INTEGER NOT NULL,
  "refused" DOUBLE PRECISION NOT NULL,
  PRIMARY KEY ("date", "cause", "isSetAside")
);
-- Its argument is 1 for the rows that come, and -1 for those that go.
CREATE FUNCTION total_standings() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "StandingTotal" AS total
  SELECT "date", "cause", "signs" <@ "signsSetAside", TG_ARGV[0]::int * count(*), TG_ARGV[0]::int * sum("refused")
  FROM changed WHERE "cause" IS NOT NULL GROUP BY 1, 2, 3
  ON CONFLICT ("date", "cause", "isSetAside") DO UPDATE
    SET "departures" = total."departures" + excluded."departures", "refused" = total."refused" + excluded."refused";
  RETURN NULL;
END $$;
CREATE TRIGGER "Standing_insert_new" AFTER INSERT ON "Standing" REFERENCING NEW TABLE AS changed EXECUTE FUNCTION total_standings('1');
CREATE TRIGGER "Standing_update_new" AFTER UPDATE ON "Standing" REFERENCING NEW TABLE AS changed EXECUTE FUNCTION total_standings('1');
CREATE TRIGGER "Standing_update_old" AFTER UPDATE ON "Standing" REFERENCING OLD TABLE AS changed EXECUTE FUNCTION total_standings('-1');
CREATE TRIGGER "Standing_delete_old" AFTER DELETE ON "Standing" REFERENCING OLD TABLE AS changed EXECUTE FUNCTION total_standings('-1');

CREATE TABLE "PlanFault" (
  "runId" INTEGER NOT NULL REFERENCES "Run" ON DELETE CASCADE ON UPDATE CASCADE,
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "message" TEXT NOT NULL,
  "inputsHash" TEXT NOT NULL,
  PRIMARY KEY ("classId", "date")
);
CREATE INDEX "PlanFault_runId_idx" ON "PlanFault" ("runId");

ALTER TABLE "Schedule" ADD "unpublished" TEXT, ADD "troubleSetAside" TEXT;

CREATE INDEX "Plan_undated_drafts" ON "Plan" ("id") WHERE "status" = 'draft' AND "date" IS NULL;

-- A cache. Its rows may repeat each other, so that a reader can add one without ever waiting for another.
CREATE UNLOGGED TABLE "KeptForecast" (
  "id" BIGSERIAL PRIMARY KEY,
  "classId" INTEGER NOT NULL,
  "stamp" UUID NOT NULL,
  "source" TEXT NOT NULL,
  "dates" TEXT[],
  "facts" TEXT NOT NULL,
  "figures" DOUBLE PRECISION[]
);
ALTER TABLE "KeptForecast" ALTER "figures" SET STORAGE EXTERNAL, ALTER "facts" SET STORAGE EXTERNAL;
CREATE INDEX "KeptForecast_classId_idx" ON "KeptForecast" ("classId");

-- What has changed. Triggers note it, so that no operation can forget to.

ALTER TABLE "Train" ADD "forecastStamp" UUID NOT NULL DEFAULT gen_random_uuid(), ADD "settledOn" DATE;
CREATE INDEX "Train_settledOn_idx" ON "Train" ("settledOn");

CREATE TABLE "Touched" (
  "id" BIGSERIAL PRIMARY KEY,
  "trainId" INTEGER NOT NULL,
  "classId" INTEGER,
  "first" DATE,
  "last" DATE,
  "isSettled" BOOLEAN NOT NULL DEFAULT false,
  "isRoutine" BOOLEAN NOT NULL DEFAULT false
);
CREATE INDEX "Touched_trainId_idx" ON "Touched" ("trainId");
CREATE INDEX "Touched_in_turn" ON "Touched" ("isRoutine", "id");
CREATE INDEX "Touched_unsettled" ON "Touched" ("id") WHERE NOT "isSettled";

CREATE OR REPLACE FUNCTION count_own_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."inputsVersion" := OLD."inputsVersion" + 1;
  NEW."forecastStamp" := gen_random_uuid();
  RETURN NEW;
END $$;

-- Bookings and limits are no part of a forecast, and bear on single departures.
CREATE OR REPLACE FUNCTION count_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM changed) THEN
    EXECUTE format(
      'WITH own (id) AS (%s) UPDATE "Train" SET "inputsVersion" = "inputsVersion" + 1, "forecastStamp" = %s WHERE id IN
         (SELECT id FROM own UNION SELECT "trainId" FROM "Borrowing" WHERE "similarTrainId" IN (SELECT id FROM own))',
      TG_ARGV[0],
      CASE WHEN TG_TABLE_NAME IN ('BookingBatch', 'DateLimits') THEN '"forecastStamp"' ELSE 'gen_random_uuid()' END);
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER "BookingCurve_insert" AFTER INSERT ON "BookingCurve" REFERENCING NEW TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "BookingCurve_update" AFTER UPDATE ON "BookingCurve" REFERENCING NEW TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "BookingCurve_delete" AFTER DELETE ON "BookingCurve" REFERENCING OLD TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');

-- A forecast's notes, and a standing's causes, name stations.
CREATE FUNCTION restamp_trains_calling() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE "Train" SET "forecastStamp" = gen_random_uuid() WHERE "routeId" IN (
    SELECT r."id" FROM "Route" r JOIN "RouteStop" s USING ("revisionId") WHERE s."stationId" = NEW."id");
  RETURN NULL;
END $$;
CREATE TRIGGER "Station_renamed" AFTER UPDATE OF "name" ON "Station" FOR EACH ROW WHEN (OLD."name" <> NEW."name")
  EXECUTE FUNCTION restamp_trains_calling();

-- Its argument is whether what is on sale stays as it is.
CREATE FUNCTION touch_train() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Touched" ("trainId", "isSettled") VALUES (OLD."id", TG_ARGV[0]::boolean);
  RETURN NULL;
END $$;
CREATE TRIGGER "Train_touch_forecast" AFTER UPDATE ON "Train" FOR EACH ROW
  WHEN (OLD."forecastStamp" <> NEW."forecastStamp") EXECUTE FUNCTION touch_train(true);
CREATE TRIGGER "Train_touch" AFTER DELETE OR UPDATE OF "name", "routeId", "calendar", "feedEntry" ON "Train" FOR EACH ROW
  EXECUTE FUNCTION touch_train(false);

-- Its argument selects, from the changed rows, the columns of "Touched" from "trainId" to "isSettled".
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM changed) THEN
    EXECUTE 'INSERT INTO "Touched" ("trainId", "classId", "first", "last", "isSettled") ' || TG_ARGV[0];
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  of_class TEXT := ' FROM changed JOIN "TrainClass" c ON c.id = "classId" ';
  whole_class TEXT := 'SELECT DISTINCT c."trainId", c.id, NULL::date, NULL::date, false' || of_class;
  dates TEXT := 'SELECT c."trainId", c.id, min(date), max(date), %s' || of_class || 'GROUP BY c.id';
  -- A draft changes nothing on sale, and a plan for any day bears on every date.
  plans TEXT := 'SELECT c."trainId", c.id, min(date), max(date), status = ''draft''' || of_class
    || 'GROUP BY c.id, date IS NULL, status = ''draft''';
  -- A day's first event is word of all its class's departures that are sent as events.
  bookings TEXT := 'SELECT DISTINCT c."trainId", c.id, date, date, false' || of_class || 'WHERE NOT changed."isSettled"
    UNION ALL SELECT DISTINCT c."trainId", c.id, heard.date, heard.date, true
    FROM (SELECT "classId", max("heardOn") AS day FROM changed WHERE NOT "isTotals" AND "heardOn" <= date GROUP BY 1) word
    JOIN "TrainClass" c ON c.id = word."classId"
    JOIN "BookingBatch" heard ON heard."classId" = c.id AND NOT heard."isTotals" AND heard.date >= word.day
    WHERE word.day > coalesce((SELECT max("heardOn") FROM "BookingBatch" other
      WHERE other."classId" = c.id AND NOT other."isTotals" AND other."heardOn" <= other.date AND other.id NOT IN (SELECT id FROM changed)), ''-infinity'')';
  input RECORD;
BEGIN
  FOR input IN SELECT * FROM (VALUES
      ('Route', 'SELECT id, NULL, NULL, NULL, false FROM "Train" WHERE "routeId" IN (SELECT id FROM changed)'),
      ('TrainClass', 'SELECT DISTINCT "trainId", NULL::int, NULL::date, NULL::date, false FROM changed'),
      ('ClassBuckets', whole_class), ('Policy', whole_class), ('BookingBatch', bookings), ('Plan', plans),
      ('DatedSeats', format(dates, 'false')), ('DateLimits', format(dates, 'false')), ('PlanFault', format(dates, 'true')),
      ('PlanCheck', replace(format(dates, 'true'), 'changed', 'changed JOIN "Plan" p ON p.id = "planId"'))
    ) AS tables (name, touched),
    (VALUES ('INSERT', 'NEW'), ('UPDATE', 'NEW'), ('DELETE', 'OLD')) AS events (event, side)
  LOOP
    EXECUTE format(
      'CREATE TRIGGER %I AFTER %s ON %I REFERENCING %s TABLE AS changed EXECUTE FUNCTION touch(%L)',
      concat_ws('_', input.name, 'touch', lower(input.event)), input.event, input.name, input.side, input.touched);
  END LOOP;
END $$;

-- A draft can be moved to another class or date, which leaves the first without it.
CREATE FUNCTION touch_left_behind() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Touched" ("trainId", "classId", "first", "last", "isSettled")
  SELECT "trainId", "id", OLD."date", OLD."date", true FROM "TrainClass" WHERE "id" = OLD."classId";
  RETURN NULL;
END $$;
CREATE TRIGGER "Plan_touch_moved" AFTER UPDATE OF "classId", "date" ON "Plan" FOR EACH ROW
  WHEN (OLD."status" = 'draft') EXECUTE FUNCTION touch_left_behind();

-- Views. A plan in force is listed with what is on sale under it.

CREATE VIEW plan_controls AS
SELECT n.*, p."rule", p."basisHash", p."seats", p."demand", p."quotas", p."ceilings", p."planned", p."sold", p."seatsOnSale",
  p."pool", p."caps", u."lapsesOn", u."lapsedCeilings"
FROM named_plans n JOIN "Plan" p ON p."id" = n.plan
LEFT JOIN "Publication" u ON u."planId" = p."id" AND u."isLatest" AND u."event" = 'published' AND p."status" = 'published'
  AND u."date" IS NOT DISTINCT FROM p."date"
WHERE u."cutId" IS NULL
UNION ALL
SELECT CASE WHEN u."event" = 'published' THEN u."planId" END, 'published', u."trainName", u."date", u."className",
  u."trainId", u."classId", p."rule", k."basisHash", k."seats", k."demand", k."quotas", k."ceilings", k."planned", k."sold",
  k."seatsOnSale", k."pool", k."caps", u."lapsesOn", u."lapsedCeilings"
FROM "Publication" u JOIN "Cut" k ON k."id" = u."cutId" JOIN "Plan" p ON p."id" = u."planId"
WHERE u."isLatest";

CREATE OR REPLACE VIEW quotas_long AS
SELECT p.plan, p."status", p.train, p."date", p.class, t.origin, t.destination,
  p."demand"[t.n] AS demand, p."quotas"[t.n] AS quota, p."rule",
  nullif(p."ceilings"[t.n], -1) AS ceiling, coalesce(p."planned"[t.n], p."quotas"[t.n]) AS planned,
  coalesce(p."sold"[t.n], 0) AS sold, p."date" - t.release_days AS release_date, t.release_days,
  p.train_id, p.class_id, t.origin_id, t.destination_id, t.bucket, t.nest, p."lapsesOn" AS lapse_date,
  nullif(p."lapsedCeilings"[t.n], -1) AS ceiling_after_lapse
FROM plan_controls p JOIN basis_tickets t ON t."hash" = p."basisHash";

CREATE OR REPLACE VIEW seats_long AS
SELECT p.plan, p."status", p.train, p."date", p.class, p.train_id, p.class_id,
  a.position + 1 AS segment, a.name AS "from", z.name AS "to", a.id AS from_id, z.id AS to_id,
  p."seats"[z.position] AS seats, coalesce(p."seatsOnSale"[z.position], p."seats"[z.position]) AS seats_on_sale,
  p."pool"[z.position] AS pool
FROM plan_controls p
JOIN basis_stops a ON a."hash" = p."basisHash"
JOIN basis_stops z ON z."hash" = p."basisHash" AND z.position = a.position + 1;

CREATE OR REPLACE VIEW caps_long AS
SELECT p.plan, p."status", p.train, p."date", p.class, p.train_id, p.class_id,
  g.number::int AS "group", g.cap ->> 'name' AS name, (g.cap ->> 'max')::int AS cap,
  t.origin, t.destination, t.origin_id, t.destination_id, t.bucket
FROM plan_controls p
CROSS JOIN jsonb_array_elements(p."caps") WITH ORDINALITY AS g (cap, number)
CROSS JOIN jsonb_array_elements(g.cap -> 'tickets') AS member (ticket)
JOIN basis_tickets t ON t."hash" = p."basisHash" AND t.n = member.ticket::int + 1;
