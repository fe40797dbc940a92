-- Whoever worked alone before there were accounts is taken to be the first admin, and so is no second person to them.
CREATE FUNCTION adopt_local_work(admin TEXT) RETURNS void LANGUAGE sql AS $$
  UPDATE "ApiKey" SET "madeBy" = admin WHERE "madeBy" = 'local';
  UPDATE "Schedule" SET "actor" = "actor" || jsonb_build_object('person', admin) WHERE "actor" ->> 'person' = 'local';
  UPDATE "Plan" SET "savedBy" = admin
  WHERE "status" = 'draft' AND "savedBy" = 'local' AND "savedAt" <= (SELECT "createdAt" FROM "User" WHERE "id" = admin);
$$;
SELECT adopt_local_work("id") FROM (SELECT "id" FROM "User" WHERE "role" = 'admin' ORDER BY "createdAt" LIMIT 1) earliest;

-- Only pruning may delete a plan that has been in force, and never one that still is.
DROP TRIGGER "Plan_never_deleted" ON "Plan";
CREATE TRIGGER "Plan_never_deleted" BEFORE DELETE ON "Plan" FOR EACH ROW
  WHEN (OLD."status" = 'published' OR OLD."status" <> 'draft' AND current_setting('railquota.pruning', true) IS DISTINCT FROM 'on')
  EXECUTE FUNCTION refuse_change('A published plan never changes');

ALTER TABLE "Run" ADD "isPruned" BOOLEAN NOT NULL DEFAULT false;
