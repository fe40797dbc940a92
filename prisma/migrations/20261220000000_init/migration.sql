CREATE TABLE "Import" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "kind" TEXT NOT NULL,
  "report" JSONB NOT NULL,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '%', TG_ARGV[0] USING ERRCODE = 'integrity_constraint_violation';
END $$;

-- Stations, routes and trains

CREATE TABLE "Station" (
  "id" UUID PRIMARY KEY,
  "name" TEXT NOT NULL CHECK ("name" <> ''),
  "code" TEXT CHECK ("code" <> ''),
  "codeKey" TEXT,
  "importId" INTEGER REFERENCES "Import" ON DELETE SET NULL ON UPDATE CASCADE,
  CHECK (("code" IS NULL) = ("codeKey" IS NULL))
);
CREATE UNIQUE INDEX "Station_codeKey_key" ON "Station" ("codeKey");

CREATE TABLE "StationAlias" (
  "stationId" UUID NOT NULL REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "name" TEXT NOT NULL CHECK ("name" <> ''),
  "importId" INTEGER REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  PRIMARY KEY ("stationId", "name")
);

CREATE TABLE "RouteRevision" (
  "id" SERIAL PRIMARY KEY,
  "hash" TEXT NOT NULL
);
CREATE UNIQUE INDEX "RouteRevision_hash_key" ON "RouteRevision" ("hash");

CREATE TABLE "RouteStop" (
  "revisionId" INTEGER NOT NULL REFERENCES "RouteRevision" ON DELETE CASCADE ON UPDATE CASCADE,
  "position" INTEGER NOT NULL CHECK ("position" >= 0),
  "stationId" UUID REFERENCES "Station" ON DELETE SET NULL ON UPDATE CASCADE,
  "km" DOUBLE PRECISION,
  "boarding" BOOLEAN NOT NULL,
  "alighting" BOOLEAN NOT NULL,
  PRIMARY KEY ("revisionId", "position")
);
CREATE INDEX "RouteStop_stationId_idx" ON "RouteStop" ("stationId");
CREATE TRIGGER "RouteStop_immutable" BEFORE UPDATE ON "RouteStop" FOR EACH ROW
  WHEN (NEW."stationId" IS NOT NULL) EXECUTE FUNCTION refuse_change('A route revision never changes');

CREATE TABLE "Route" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL CHECK ("name" <> ''),
  "revisionId" INTEGER NOT NULL REFERENCES "RouteRevision" ON DELETE RESTRICT ON UPDATE CASCADE,
  "importId" INTEGER REFERENCES "Import" ON DELETE SET NULL ON UPDATE CASCADE
);
CREATE INDEX "Route_revisionId_idx" ON "Route" ("revisionId");

CREATE TABLE "Train" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL CHECK ("name" <> ''),
  "nameKey" TEXT NOT NULL,
  "routeId" INTEGER NOT NULL REFERENCES "Route" ON DELETE CASCADE ON UPDATE CASCADE,
  "calendar" JSONB NOT NULL
);
CREATE UNIQUE INDEX "Train_nameKey_key" ON "Train" ("nameKey");
CREATE INDEX "Train_routeId_idx" ON "Train" ("routeId");

CREATE TABLE "TrainClass" (
  "id" SERIAL PRIMARY KEY,
  "trainId" INTEGER NOT NULL REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE,
  "name" TEXT NOT NULL,
  "seats" INTEGER[] CHECK (0 <= ALL ("seats"))
);
CREATE UNIQUE INDEX "TrainClass_trainId_name_key" ON "TrainClass" ("trainId", "name");

CREATE TABLE "TrainChange" (
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "trainId" INTEGER NOT NULL REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE,
  "before" JSONB,
  PRIMARY KEY ("importId", "trainId")
);
CREATE INDEX "TrainChange_trainId_idx" ON "TrainChange" ("trainId");

-- Layered data

CREATE TABLE "Demand" (
  "id" BIGSERIAL PRIMARY KEY,
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE,
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "revisionId" INTEGER NOT NULL REFERENCES "RouteRevision" ON DELETE RESTRICT ON UPDATE CASCADE,
  "origins" SMALLINT[],
  "destinations" SMALLINT[],
  "passengers" DOUBLE PRECISION[] CHECK (0 <= ALL ("passengers") AND 'Infinity' > ALL ("passengers")),
  "waitlisted" DOUBLE PRECISION[] CHECK (0 <= ALL ("waitlisted")),
  "soldOut" BOOLEAN[],
  "total" DOUBLE PRECISION NOT NULL,
  CONSTRAINT "Demand_arrays_in_step" CHECK (
    cardinality("origins") = cardinality("passengers")
    AND cardinality("destinations") = cardinality("passengers")
    AND cardinality("waitlisted") IN (0, cardinality("passengers"))
    AND cardinality("soldOut") IN (0, cardinality("passengers"))
  )
);
-- Compressing rows of an ordinary train would cost more time than it saves space.
ALTER TABLE "Demand" SET (toast_tuple_target = 8160);
CREATE UNIQUE INDEX "Demand_classId_date_importId_key" ON "Demand" ("classId", "date", "importId") NULLS NOT DISTINCT;
CREATE INDEX "Demand_importId_idx" ON "Demand" ("importId");
CREATE INDEX "Demand_revisionId_idx" ON "Demand" ("revisionId");

CREATE TABLE "DatedSeats" (
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "seats" INTEGER NOT NULL CHECK ("seats" >= 0),
  PRIMARY KEY ("classId", "date", "importId")
);
CREATE INDEX "DatedSeats_importId_idx" ON "DatedSeats" ("importId");

CREATE TABLE "Fare" (
  "id" BIGSERIAL PRIMARY KEY,
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "trainId" INTEGER REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE,
  "className" TEXT NOT NULL,
  "originId" UUID NOT NULL REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "destinationId" UUID NOT NULL REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "amount" DECIMAL(14, 4) CHECK ("amount" >= 0),
  CHECK ("originId" <> "destinationId")
);
CREATE INDEX "Fare_originId_destinationId_idx" ON "Fare" ("originId", "destinationId");
CREATE INDEX "Fare_destinationId_idx" ON "Fare" ("destinationId");
CREATE INDEX "Fare_trainId_idx" ON "Fare" ("trainId");
CREATE INDEX "Fare_importId_idx" ON "Fare" ("importId");

-- Saved choices

CREATE TABLE "Mapping" (
  "signature" TEXT PRIMARY KEY,
  "fileName" TEXT NOT NULL,
  "options" JSONB NOT NULL
);

CREATE TABLE "ExportPreset" (
  "name" TEXT PRIMARY KEY,
  "format" JSONB NOT NULL
);

-- Plans

CREATE TABLE "PlanBasis" (
  "hash" TEXT PRIMARY KEY,
  "content" JSONB NOT NULL
);
CREATE TRIGGER "PlanBasis_immutable" BEFORE UPDATE ON "PlanBasis" FOR EACH ROW
  EXECUTE FUNCTION refuse_change('The basis of a plan never changes');

CREATE TABLE "Plan" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "status" TEXT NOT NULL DEFAULT 'draft' CHECK ("status" IN ('draft', 'published', 'superseded')),
  "version" INTEGER NOT NULL DEFAULT 1,
  "classId" INTEGER REFERENCES "TrainClass" ON DELETE SET NULL ON UPDATE CASCADE,
  "trainName" TEXT NOT NULL,
  "className" TEXT NOT NULL,
  "date" DATE,
  "rule" TEXT NOT NULL,
  "basisHash" TEXT NOT NULL REFERENCES "PlanBasis" ON DELETE RESTRICT ON UPDATE CASCADE,
  "source" JSONB NOT NULL,
  "seats" INTEGER[] CHECK (0 <= ALL ("seats")),
  "demand" DOUBLE PRECISION[],
  "quotas" INTEGER[] CHECK (0 <= ALL ("quotas")),
  "pool" INTEGER[] CONSTRAINT "Plan_not_oversold" CHECK (0 <= ALL ("pool")),
  "passengers" DOUBLE PRECISION NOT NULL,
  "turnedAway" DOUBLE PRECISION NOT NULL,
  "revenue" DECIMAL(30, 4),
  "savedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "Plan_arrays_in_step" CHECK (
    cardinality("quotas") = cardinality("demand") AND cardinality("pool") = cardinality("seats")
  )
);
-- With its arrays kept apart, a row stays narrow, so a season is quick to list and to publish.
ALTER TABLE "Plan" SET (toast_tuple_target = 1024), ALTER "demand" SET STORAGE EXTERNAL, ALTER "quotas" SET STORAGE EXTERNAL;
CREATE INDEX "Plan_classId_date_idx" ON "Plan" ("classId", "date");
CREATE INDEX "Plan_basisHash_idx" ON "Plan" ("basisHash");
CREATE UNIQUE INDEX "Plan_one_published" ON "Plan" ("classId", "date") NULLS NOT DISTINCT
  WHERE "status" = 'published' AND "classId" IS NOT NULL;
CREATE TRIGGER "Plan_immutable"
  BEFORE DELETE OR UPDATE OF "name", "trainName", "className", "date", "rule", "basisHash", "source", "seats",
    "demand", "quotas", "pool", "passengers", "turnedAway", "revenue"
  ON "Plan" FOR EACH ROW WHEN (OLD."status" <> 'draft')
  EXECUTE FUNCTION refuse_change('A published plan never changes');
CREATE TRIGGER "Plan_never_a_draft_again" BEFORE UPDATE OF "status" ON "Plan" FOR EACH ROW
  WHEN (OLD."status" <> 'draft' AND NEW."status" = 'draft')
  EXECUTE FUNCTION refuse_change('A published plan never changes');

CREATE TABLE "Publication" (
  "id" SERIAL PRIMARY KEY,
  "planId" INTEGER NOT NULL REFERENCES "Plan" ON DELETE RESTRICT ON UPDATE CASCADE,
  "replacedId" INTEGER,
  "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Publication_planId_idx" ON "Publication" ("planId");

CREATE TABLE "SavedRule" (
  "name" TEXT PRIMARY KEY,
  "rule" JSONB NOT NULL
);

CREATE TABLE "CurrentQuotas" (
  "classId" INTEGER PRIMARY KEY REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "fileName" TEXT NOT NULL,
  "quotas" JSONB NOT NULL
);

-- Jobs

CREATE TABLE "Job" (
  "id" SERIAL PRIMARY KEY,
  "kind" TEXT NOT NULL,
  "queue" TEXT NOT NULL,
  "input" JSONB NOT NULL,
  "status" TEXT NOT NULL DEFAULT 'queued' CHECK ("status" IN ('queued', 'running', 'done', 'failed', 'cancelled')),
  "attempts" INTEGER NOT NULL DEFAULT 0,
  "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
  "stage" TEXT NOT NULL DEFAULT '',
  "result" JSONB,
  "failure" TEXT,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "startedAt" TIMESTAMPTZ(3),
  "finishedAt" TIMESTAMPTZ(3)
);
CREATE INDEX "Job_status_idx" ON "Job" ("status");

-- Views

CREATE VIEW current_demand AS
SELECT * FROM "Demand" d
WHERE NOT EXISTS (
  SELECT FROM "Demand" later
  WHERE later."classId" = d."classId" AND later."date" = d."date" AND later."importId" > d."importId"
) AND NOT (d."date" IS NULL AND EXISTS (
  SELECT FROM "Demand" later
  WHERE later."classId" = d."classId" AND later."date" IS NULL AND later."importId" > d."importId"
));

CREATE VIEW current_seats AS
SELECT DISTINCT ON ("classId", "date") * FROM "DatedSeats" ORDER BY "classId", "date", "importId" DESC;

CREATE VIEW demand_long AS
SELECT t."name" AS train, d."date", c."name" AS class, os."name" AS origin, ds."name" AS destination,
  p.passengers, coalesce(p.sold_out, false) AS sold_out, coalesce(p.waitlisted, 0) AS waitlisted
FROM current_demand d
JOIN "TrainClass" c ON c."id" = d."classId"
JOIN "Train" t ON t."id" = c."trainId"
CROSS JOIN unnest(d."origins", d."destinations", d."passengers", d."soldOut", d."waitlisted")
  AS p (origin, destination, passengers, sold_out, waitlisted)
JOIN "RouteStop" o ON (o."revisionId", o."position") = (d."revisionId", p.origin)
JOIN "RouteStop" e ON (e."revisionId", e."position") = (d."revisionId", p.destination)
JOIN "Station" os ON os."id" = o."stationId"
JOIN "Station" ds ON ds."id" = e."stationId";

CREATE VIEW quotas_long AS
SELECT p."id" AS plan, p."status", p."trainName" AS train, p."date", p."className" AS class,
  b."content" -> 'stops' -> (t.ticket ->> 'from')::int ->> 'name' AS origin,
  b."content" -> 'stops' -> (t.ticket ->> 'to')::int ->> 'name' AS destination,
  p."demand"[t.n] AS demand, p."quotas"[t.n] AS quota, p."rule"
FROM "Plan" p
JOIN "PlanBasis" b ON b."hash" = p."basisHash"
CROSS JOIN jsonb_array_elements(b."content" -> 'tickets') WITH ORDINALITY AS t (ticket, n);
