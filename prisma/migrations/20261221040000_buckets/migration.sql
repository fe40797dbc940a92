CREATE TABLE "ClassBuckets" (
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "importId" INTEGER NOT NULL REFERENCES "Import" ON DELETE CASCADE ON UPDATE CASCADE,
  "sets" JSONB NOT NULL,
  PRIMARY KEY ("classId", "importId")
);
CREATE INDEX "ClassBuckets_importId_idx" ON "ClassBuckets" ("importId");
CREATE TRIGGER "ClassBuckets_insert" AFTER INSERT ON "ClassBuckets" REFERENCING NEW TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');
CREATE TRIGGER "ClassBuckets_delete" AFTER DELETE ON "ClassBuckets" REFERENCING OLD TABLE AS changed
  EXECUTE FUNCTION count_change('SELECT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM changed)');

-- An export must know its columns before it reads its plans.
ALTER TABLE "PlanBasis" ADD "hasBuckets" BOOLEAN NOT NULL DEFAULT false;

CREATE OR REPLACE VIEW basis_tickets AS
SELECT b."hash", t.n::int, s.names[(t.ticket ->> 'from')::int + 1] AS origin, s.names[(t.ticket ->> 'to')::int + 1] AS destination,
  s.ids[(t.ticket ->> 'from')::int + 1] AS origin_id, s.ids[(t.ticket ->> 'to')::int + 1] AS destination_id, s.release_days,
  t.ticket -> 'bucket' ->> 'name' AS bucket, (t.ticket -> 'bucket' ->> 'nest')::int AS nest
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
  n.train_id, n.class_id, t.origin_id, t.destination_id, t.bucket, t.nest
FROM named_plans n JOIN "Plan" p ON p."id" = n.plan JOIN basis_tickets t ON t."hash" = p."basisHash";

CREATE OR REPLACE VIEW caps_long AS
SELECT n.*, g.number::int AS "group", g.cap ->> 'name' AS name, (g.cap ->> 'max')::int AS cap,
  t.origin, t.destination, t.origin_id, t.destination_id, t.bucket
FROM named_plans n
JOIN "Plan" p ON p."id" = n.plan
CROSS JOIN jsonb_array_elements(p."caps") WITH ORDINALITY AS g (cap, number)
CROSS JOIN jsonb_array_elements(g.cap -> 'tickets') AS member (ticket)
JOIN basis_tickets t ON t."hash" = p."basisHash" AND t.n = member.ticket::int + 1;
