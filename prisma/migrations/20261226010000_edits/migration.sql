-- Versions, by which a save from an old copy is refused. Triggers raise them, so an import or an undo counts like an edit.

ALTER TABLE "Station" ADD "version" INTEGER NOT NULL DEFAULT 1, ADD "formerNames" TEXT[] DEFAULT '{}', ADD "number" SERIAL;
ALTER TABLE "Route" ADD "version" INTEGER NOT NULL DEFAULT 1;
ALTER TABLE "Train" ADD "version" INTEGER NOT NULL DEFAULT 1;

CREATE FUNCTION raise_own_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."version" := OLD."version" + 1;
  RETURN NEW;
END $$;
CREATE TRIGGER "Station_version" BEFORE UPDATE OF "name", "code", "formerNames" ON "Station" FOR EACH ROW EXECUTE FUNCTION raise_own_version();
CREATE TRIGGER "Route_version" BEFORE UPDATE OF "name", "revisionId" ON "Route" FOR EACH ROW EXECUTE FUNCTION raise_own_version();
CREATE TRIGGER "Train_version" BEFORE UPDATE OF "name", "routeId", "calendar" ON "Train" FOR EACH ROW EXECUTE FUNCTION raise_own_version();

-- Its arguments are the table that owns the changed rows, and their column that names the owner.
CREATE FUNCTION raise_owner_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM changed) THEN
    EXECUTE format('UPDATE %I SET "version" = "version" + 1 WHERE "id" IN (SELECT %I FROM changed)', TG_ARGV[0], TG_ARGV[1]);
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  part RECORD;
BEGIN
  FOR part IN SELECT * FROM (VALUES ('TrainClass', 'Train', 'trainId'), ('StationAlias', 'Station', 'stationId')) AS parts (name, owner, key),
    (VALUES ('INSERT', 'NEW'), ('UPDATE', 'NEW'), ('DELETE', 'OLD')) AS events (event, side)
  LOOP
    EXECUTE format(
      'CREATE TRIGGER %I AFTER %s ON %I REFERENCING %s TABLE AS changed EXECUTE FUNCTION raise_owner_version(%L, %L)',
      concat_ws('_', part.name, 'version', lower(part.event)), part.event, part.name, part.side, part.owner, part.key);
  END LOOP;
END $$;

-- Former names

ALTER TABLE "TrainClass" ADD "formerNames" TEXT[] DEFAULT '{}';

CREATE TABLE "FormerTrainName" (
  "nameKey" TEXT PRIMARY KEY,
  "name" TEXT NOT NULL,
  "trainId" INTEGER NOT NULL REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "FormerTrainName_trainId_idx" ON "FormerTrainName" ("trainId");

-- A name means the train that has it, or else the last one that had it.
CREATE FUNCTION note_train_name() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM "FormerTrainName" WHERE "nameKey" = NEW."nameKey";
  IF OLD."nameKey" <> NEW."nameKey" THEN
    INSERT INTO "FormerTrainName" VALUES (OLD."nameKey", OLD."name", NEW."id");
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER "Train_named" AFTER INSERT OR UPDATE OF "nameKey" ON "Train" FOR EACH ROW EXECUTE FUNCTION note_train_name();

-- Merged stations

CREATE TABLE "StationMerge" (
  "id" UUID PRIMARY KEY,
  "intoId" UUID NOT NULL REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "number" SERIAL
);
CREATE INDEX "StationMerge_intoId_idx" ON "StationMerge" ("intoId");

DROP TRIGGER "RouteStop_immutable" ON "RouteStop";
CREATE TRIGGER "RouteStop_immutable" BEFORE UPDATE ON "RouteStop" FOR EACH ROW
  WHEN (NEW."stationId" IS NOT NULL AND current_setting('railquota.merging', true) IS DISTINCT FROM 'on')
  EXECUTE FUNCTION refuse_change('A route revision never changes');

-- A plan never changes, so its stops follow a merge as they are read. Where it calls at several of the merged stations,
-- only the one that was left last follows, since each station pair must stay one ticket.
CREATE OR REPLACE VIEW basis_stops AS
SELECT b."hash", (s.n - 1)::int AS position, coalesce(m."intoId", (s.stop ->> 'station')::uuid) AS id,
  coalesce(today."name", s.stop ->> 'name') AS name
FROM "PlanBasis" b
CROSS JOIN jsonb_array_elements(b."content" -> 'stops') WITH ORDINALITY AS s (stop, n)
LEFT JOIN "StationMerge" m ON m."id" = (s.stop ->> 'station')::uuid AND NOT EXISTS (
  SELECT FROM jsonb_array_elements(b."content" -> 'stops') other
  WHERE (other ->> 'station')::uuid = m."intoId"
    OR (other ->> 'station')::uuid IN (SELECT "id" FROM "StationMerge" WHERE "intoId" = m."intoId" AND "number" > m."number"))
LEFT JOIN "Station" today ON today."id" = coalesce(m."intoId", (s.stop ->> 'station')::uuid);

-- What an import supplied that was there already

ALTER TABLE "StationAlias" ADD "number" SERIAL;
ALTER TABLE "DatedSeats" ADD "id" BIGSERIAL;
ALTER TABLE "ClassBuckets" ADD "id" BIGSERIAL;
ALTER TABLE "Event" ADD "importId" INTEGER REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "Repeat" (
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "tableName" TEXT NOT NULL,
  "first" BIGINT NOT NULL,
  "last" BIGINT NOT NULL
);
CREATE INDEX "Repeat_importId_tableName_idx" ON "Repeat" ("importId", "tableName");

ALTER TABLE "Demand" ADD "unknown" SMALLINT[] DEFAULT '{}';
CREATE OR REPLACE VIEW current_demand AS
SELECT "id", "classId", "date", "importId", "revisionId", "origins", "destinations", "passengers", "waitlisted", "soldOut", "total", "unknown"
FROM "Demand" d
WHERE NOT EXISTS (
  SELECT FROM "Demand" later
  WHERE later."classId" = d."classId" AND later."date" = d."date" AND later."importId" > d."importId"
) AND NOT (d."date" IS NULL AND EXISTS (
  SELECT FROM "Demand" later
  WHERE later."classId" = d."classId" AND later."date" IS NULL AND later."importId" > d."importId"
));
CREATE OR REPLACE VIEW current_seats AS
SELECT DISTINCT ON ("classId", "date") * FROM "DatedSeats" ORDER BY "classId", "date", "importId" DESC;

-- Deleted trains and classes

CREATE TABLE "Deleted" (
  "id" SERIAL PRIMARY KEY,
  "trainId" INTEGER NOT NULL,
  "classId" INTEGER,
  "trainName" TEXT NOT NULL,
  "className" TEXT,
  "deletedOn" DATE NOT NULL,
  "by" TEXT NOT NULL,
  "revisionId" INTEGER NOT NULL,
  "revisionIds" INTEGER[],
  "borrowerIds" INTEGER[]
);

CREATE TABLE "DeletedRow" (
  "deletedId" INTEGER NOT NULL REFERENCES "Deleted" ON DELETE CASCADE ON UPDATE CASCADE,
  "tableName" TEXT NOT NULL,
  "content" JSONB NOT NULL
);
CREATE INDEX "DeletedRow_deletedId_tableName_idx" ON "DeletedRow" ("deletedId", "tableName");

CREATE TABLE "DeletedPlan" (
  "planId" INTEGER PRIMARY KEY REFERENCES "Plan" ON DELETE CASCADE ON UPDATE CASCADE,
  "deletedId" INTEGER NOT NULL REFERENCES "Deleted" ON DELETE CASCADE ON UPDATE CASCADE,
  "classId" INTEGER NOT NULL,
  "wasInForce" BOOLEAN NOT NULL
);
CREATE INDEX "DeletedPlan_deletedId_idx" ON "DeletedPlan" ("deletedId");

-- A restored class gets its own plans back.
CREATE OR REPLACE FUNCTION keep_plan() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  allowed "Plan" := OLD;
BEGIN
  allowed."status" := NEW."status";
  IF NEW."classId" IS NULL THEN
    allowed."classId" := NULL;
  ELSIF OLD."classId" IS NULL THEN
    allowed."classId" := (SELECT "classId" FROM "DeletedPlan" WHERE "planId" = OLD."id");
  END IF;
  IF NEW."runId" IS NULL THEN allowed."runId" := NULL; END IF;
  IF NEW IS DISTINCT FROM allowed THEN
    RAISE EXCEPTION 'A published plan never changes' USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NEW;
END $$;

-- Forecasts now put a stated figure before an event that has none, so those that were kept are out of date.
UPDATE "Train" SET "inputsVersion" = "inputsVersion" + 1, "forecastStamp" = gen_random_uuid()
WHERE EXISTS (
  SELECT FROM "Event" stated JOIN "Event" blank ON blank."first" <= stated."last" AND stated."first" <= blank."last"
  WHERE stated."percent" IS NOT NULL AND blank."percent" IS NULL);

-- A deleted station stayed among the stops that a train borrows for.
UPDATE "Borrowing" b SET "stops" = (
  SELECT coalesce(jsonb_agg(stop ORDER BY place), '[]') FROM jsonb_array_elements(b."stops") WITH ORDINALITY given (stop, place)
  WHERE ARRAY[stop ->> 'station', stop ->> 'like'] <@ ARRAY(SELECT "id"::text FROM "Station"))
WHERE b."stops" <> '[]';

-- After a merge, a day can have several entries for one station pair, and some that lead nowhere.
CREATE OR REPLACE VIEW demand_long AS
SELECT t."name" AS train, d."date", c."name" AS class, os."name" AS origin, ds."name" AS destination,
  sum(p.passengers) AS passengers, coalesce(bool_or(p.sold_out), false) AS sold_out, coalesce(sum(p.waitlisted), 0) AS waitlisted
FROM current_demand d
JOIN "TrainClass" c ON c."id" = d."classId"
JOIN "Train" t ON t."id" = c."trainId"
CROSS JOIN unnest(d."origins", d."destinations", d."passengers", d."soldOut", d."waitlisted")
  AS p (origin, destination, passengers, sold_out, waitlisted)
JOIN "RouteStop" o ON (o."revisionId", o."position") = (d."revisionId", p.origin)
JOIN "RouteStop" e ON (e."revisionId", e."position") = (d."revisionId", p.destination)
JOIN "Station" os ON os."id" = o."stationId"
JOIN "Station" ds ON ds."id" = e."stationId" AND ds."id" <> os."id"
GROUP BY t."name", d."date", c."name", os."name", ds."name", os."id", ds."id";
