-- Whoever worked alone before there were accounts is taken to be the first admin, and so is no second person to them.
CREATE FUNCTION adopt_local_work(admin TEXT) RETURNS void LANGUAGE sql AS $$
  UPDATE "ApiKey" SET "madeBy" = admin WHERE "madeBy" = 'local';
  UPDATE "Schedule" SET "actor" = "actor" || jsonb_build_object('person', admin) WHERE "actor" ->> 'person' = 'local';
  UPDATE "Plan" SET "savedBy" = admin
  WHERE "status" = 'draft' AND "savedBy" = 'local' AND "savedAt" <= (SELECT "createdAt" FROM "User" WHERE "id" = admin);
$$;
SELECT adopt_local_work("id") FROM (SELECT "id" FROM "User" WHERE "role" = 'admin' ORDER BY "createdAt" LIMIT 1) earliest;
