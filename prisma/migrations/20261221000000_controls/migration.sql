-- A plan's controls. An empty array is the usual case: no ceilings, nothing sold, as planned as the quotas, and all
-- the seats on sale. A ceiling of -1 is none.

ALTER TABLE "Plan"
  ADD "ceilings" INTEGER[] DEFAULT '{}',
  ADD "planned" INTEGER[] DEFAULT '{}',
  ADD "sold" INTEGER[] DEFAULT '{}',
  ADD "seatsOnSale" INTEGER[] DEFAULT '{}',
  ADD "caps" JSONB NOT NULL DEFAULT '[]',
  ADD "dateLimits" JSONB,
  ADD "lacksControls" BOOLEAN NOT NULL DEFAULT false,
  DROP CONSTRAINT "Plan_status_check",
  ADD CONSTRAINT "Plan_status_check" CHECK ("status" IN ('draft', 'published', 'superseded', 'withdrawn'));

-- These plans' controls follow from their limits, which only the application can apply. It does so on opening.
UPDATE "Plan" SET "lacksControls" = true WHERE "basisHash" IN (
  SELECT "hash" FROM "PlanBasis"
  WHERE jsonb_strip_nulls("content" -> 'settings') @? '$.keyvalue() ? (
    (@.key == "ticketLimits" || @.key == "caps" || @.key == "blocked") && @.value.size() > 0
    || @.key == "overbooking" || @.key == "poolOnly" || @.key == "rigid")');
INSERT INTO "Setting" SELECT 'unfinishedUpgrade', 'true' WHERE EXISTS (SELECT FROM "Plan");

UPDATE "Plan" SET "status" = 'withdrawn' WHERE "status" = 'published' AND "classId" IS NULL;

-- The whole row is compared, so a column that is added later cannot change either.
DROP TRIGGER "Plan_immutable" ON "Plan";
CREATE FUNCTION keep_plan() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  allowed "Plan" := OLD;
BEGIN
  allowed."status" := NEW."status";
  IF NEW."classId" IS NULL THEN allowed."classId" := NULL; END IF;
  IF NEW."runId" IS NULL THEN allowed."runId" := NULL; END IF;
  IF NEW IS DISTINCT FROM allowed THEN
    RAISE EXCEPTION 'A published plan never changes' USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NEW;
END $$;
CREATE TRIGGER "Plan_immutable" BEFORE UPDATE ON "Plan" FOR EACH ROW
  WHEN (OLD."status" <> 'draft' AND NOT OLD."lacksControls") EXECUTE FUNCTION keep_plan();
CREATE TRIGGER "Plan_never_deleted" BEFORE DELETE ON "Plan" FOR EACH ROW WHEN (OLD."status" <> 'draft')
  EXECUTE FUNCTION refuse_change('A published plan never changes');

CREATE TABLE "PlanCheck" (
  "planId" INTEGER PRIMARY KEY REFERENCES "Plan" ON DELETE CASCADE ON UPDATE CASCADE,
  "inputsHash" TEXT NOT NULL,
  "inputsVersion" INTEGER NOT NULL
);

CREATE TABLE "DateLimits" (
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "date" DATE NOT NULL,
  "settings" JSONB NOT NULL,
  PRIMARY KEY ("classId", "date")
);
CREATE TRIGGER "DateLimits_insert" AFTER INSERT ON "DateLimits" REFERENCING NEW TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "DateLimits_delete" AFTER DELETE ON "DateLimits" REFERENCING OLD TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "DateLimits_update" AFTER UPDATE ON "DateLimits" REFERENCING NEW TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');

ALTER TABLE "Run" ADD "rolledBackAt" TIMESTAMPTZ(3);

-- A schedule that a key saved now stops with that key.
UPDATE "Schedule" s SET "actor" = "actor" || jsonb_build_object('keyId', k."id")
FROM (SELECT DISTINCT ON ("name", "madeBy") * FROM "ApiKey" ORDER BY "name", "madeBy", "revokedAt" DESC NULLS FIRST) k
WHERE s."actor" ->> 'name' = 'Key ' || k."name" AND s."actor" ->> 'person' = k."madeBy";

-- The feed

-- Only a plan that was in force before the sales were loaded bears on a forecast, so publishing changes none.
DROP TRIGGER "Publication_insert_new" ON "Publication";
DROP TRIGGER "Publication_update_new" ON "Publication";
DROP TRIGGER "Publication_update_old" ON "Publication";
DROP TRIGGER "Publication_delete_old" ON "Publication";
DELETE FROM "Outlook";
UPDATE "Train" SET "inputsVersion" = "inputsVersion" + 1;

ALTER TABLE "Publication"
  ADD "event" TEXT NOT NULL DEFAULT 'published'
    CHECK ("event" IN ('published', 'withdrawn', 'cancelled', 'deleted', 'renamed')),
  ADD "trainId" INTEGER,
  ADD "classId" INTEGER,
  ADD "trainName" TEXT,
  ADD "className" TEXT,
  ADD "date" DATE,
  ADD "seats" INTEGER[] DEFAULT '{}',
  ADD "stops" JSONB,
  ADD "isRepeat" BOOLEAN NOT NULL DEFAULT false,
  ADD "isLatest" BOOLEAN NOT NULL DEFAULT true,
  ALTER "at" SET DEFAULT statement_timestamp();
UPDATE "Publication" u
SET ("trainId", "classId", "trainName", "className", "date", "isLatest") =
  (c."trainId", p."classId", p."trainName", p."className", p."date", p."isLatest")
FROM (
  SELECT u."id", "classId", p."trainName", p."className", p."date",
    u."id" = max(u."id") OVER (PARTITION BY p."trainName", p."className", p."date") AS "isLatest"
  FROM (SELECT "id", "planId" FROM "Publication") u JOIN "Plan" p ON p."id" = u."planId") p
LEFT JOIN "TrainClass" c ON c."id" = p."classId"
WHERE p."id" = u."id";
ALTER TABLE "Publication" ALTER "trainName" SET NOT NULL, ALTER "className" SET NOT NULL;
CREATE UNIQUE INDEX "Publication_one_latest" ON "Publication" ("trainName", "className", "date") NULLS NOT DISTINCT
  WHERE "isLatest";
CREATE INDEX "Publication_latest_of_train" ON "Publication" ("trainId") WHERE "isLatest";
CREATE INDEX "Publication_classId_date_idx" ON "Publication" ("classId", "date");
CREATE INDEX "Publication_replacedId_idx" ON "Publication" ("replacedId");

-- Views. Names are today's, or else those that a deleted train or station had in the plan.

CREATE VIEW named_plans AS
SELECT p."id" AS plan, p."status", coalesce(t."name", p."trainName") AS train, p."date",
  coalesce(c."name", p."className") AS class, c."trainId" AS train_id, p."classId" AS class_id
FROM "Plan" p LEFT JOIN "TrainClass" c ON c."id" = p."classId" LEFT JOIN "Train" t ON t."id" = c."trainId";

CREATE VIEW basis_stops AS
SELECT b."hash", (s.n - 1)::int AS position, (s.stop ->> 'station')::uuid AS id, coalesce(today."name", s.stop ->> 'name') AS name
FROM "PlanBasis" b
CROSS JOIN jsonb_array_elements(b."content" -> 'stops') WITH ORDINALITY AS s (stop, n)
LEFT JOIN "Station" today ON today."id" = (s.stop ->> 'station')::uuid;

CREATE VIEW basis_tickets AS
SELECT b."hash", t.n::int, s.names[(t.ticket ->> 'from')::int + 1] AS origin, s.names[(t.ticket ->> 'to')::int + 1] AS destination,
  s.ids[(t.ticket ->> 'from')::int + 1] AS origin_id, s.ids[(t.ticket ->> 'to')::int + 1] AS destination_id, s.release_days
FROM "PlanBasis" b
CROSS JOIN LATERAL (
  SELECT array_agg(name ORDER BY position) AS names, array_agg(id ORDER BY position) AS ids,
    (b."content" -> 'settings' ->> 'releaseDays')::int AS release_days
  FROM basis_stops WHERE "hash" = b."hash") s
CROSS JOIN jsonb_array_elements(b."content" -> 'tickets') WITH ORDINALITY AS t (ticket, n);

CREATE OR REPLACE VIEW quotas_long AS
SELECT n.plan, n."status", n.train, n."date", n.class, t.origin, t.destination,
  p."demand"[t.n] AS demand, p."quotas"[t.n] AS quota, p."rule",
  nullif(p."ceilings"[t.n], -1) AS ceiling, coalesce(p."planned"[t.n], p."quotas"[t.n]) AS planned,
  coalesce(p."sold"[t.n], 0) AS sold, p."date" - t.release_days AS release_date, t.release_days,
  n.train_id, n.class_id, t.origin_id, t.destination_id
FROM named_plans n JOIN "Plan" p ON p."id" = n.plan JOIN basis_tickets t ON t."hash" = p."basisHash";

CREATE VIEW seats_long AS
SELECT n.*, a.position + 1 AS segment, a.name AS "from", z.name AS "to", a.id AS from_id, z.id AS to_id,
  p."seats"[z.position] AS seats, coalesce(p."seatsOnSale"[z.position], p."seats"[z.position]) AS seats_on_sale,
  p."pool"[z.position] AS pool
FROM named_plans n
JOIN "Plan" p ON p."id" = n.plan
JOIN basis_stops a ON a."hash" = p."basisHash"
JOIN basis_stops z ON z."hash" = p."basisHash" AND z.position = a.position + 1;

CREATE VIEW caps_long AS
SELECT n.*, g.number::int AS "group", g.cap ->> 'name' AS name, (g.cap ->> 'max')::int AS cap,
  t.origin, t.destination, t.origin_id, t.destination_id
FROM named_plans n
JOIN "Plan" p ON p."id" = n.plan
CROSS JOIN jsonb_array_elements(p."caps") WITH ORDINALITY AS g (cap, number)
CROSS JOIN jsonb_array_elements(g.cap -> 'tickets') AS member (ticket)
JOIN basis_tickets t ON t."hash" = p."basisHash" AND t.n = member.ticket::int + 1;

CREATE VIEW cancelled_departures AS
SELECT "trainName" AS train, "date", "className" AS class, "trainId" AS train_id, "classId" AS class_id
FROM "Publication" WHERE "isLatest" AND "event" = 'cancelled';

-- What a train was like after an import, so that an undo can tell later edits from the import's own.
ALTER TABLE "TrainChange" ADD "after" JSONB;
