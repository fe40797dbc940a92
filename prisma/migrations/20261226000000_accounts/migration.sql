-- A single sign-on account was known by its subject alone, which another provider may give to someone else. It is now
-- known by "ISSUER#SUBJECT". The issuer is read from the stored ID token, since the settings may already name a new provider.
--
-- Each sign-in replaced that token, so it may belong to someone who was let in by mistake. It is believed only if it has the
-- person's own address. Any other account is set aside and its person signed out. Their next sign-in links them by address again.
DO $$
DECLARE
  account RECORD;
  payload TEXT;
  claims JSONB;
BEGIN
  FOR account IN
    SELECT a."id", a."accountId", a."userId", a."idToken", u."email"
    FROM "Account" a JOIN "User" u ON u."id" = a."userId" WHERE a."providerId" = 'oidc'
  LOOP
    payload := translate(split_part(account."idToken", '.', 2), '-_', '+/');
    BEGIN
      claims := convert_from(decode(rpad(payload, (length(payload) + 3) / 4 * 4, '='), 'base64'), 'UTF8')::jsonb;
    EXCEPTION WHEN data_exception THEN
      claims := NULL;
    END;
    IF claims ->> 'iss' <> '' AND claims ->> 'sub' = account."accountId" AND lower(claims ->> 'email') = account."email"
      AND coalesce(claims ->> 'email_verified', 'true') = 'true'
    THEN
      UPDATE "Account" SET "accountId" = (claims ->> 'iss') || '#' || "accountId" WHERE "id" = account."id";
    ELSE
      UPDATE "Account" SET "providerId" = 'oidc-unknown-issuer' WHERE "id" = account."id";
      DELETE FROM "Session" WHERE "userId" = account."userId";
    END IF;
  END LOOP;
END $$;

-- A key outlives its maker's account, so it keeps their address and their last role.
ALTER TABLE "ApiKey"
  ADD "removedMakerEmail" TEXT,
  ADD "removedMakerRole" TEXT CHECK ("removedMakerRole" IN ('viewer', 'planner', 'approver', 'admin'));

-- For makers who have been removed already, the audit log has both. Keys are never deleted, so the second key with some name
-- and scope belongs to the second entry about such a key. Keys from before the first account became the first admin's.
WITH keys AS (
  SELECT "id", "madeBy", format('the API key %s, as %s', "name", "role") AS subject,
    row_number() OVER (PARTITION BY "name", "role" ORDER BY "id") AS nth
  FROM "ApiKey"
), entries AS (
  SELECT "id", "by", "subject", row_number() OVER (PARTITION BY "subject" ORDER BY "id") AS nth
  FROM "AuditEntry" WHERE "action" = 'added' AND "subject" LIKE 'the API key %'
), first_admin AS (
  SELECT substring("subject" FROM '\S+@\S+') AS email FROM "AuditEntry"
  WHERE "action" = 'added' AND "subject" ~ '^(\S+@\S+ as admin|the first admin, \S+@\S+)$' ORDER BY "id" LIMIT 1
), makers AS (
  SELECT keys."id" AS key, entries."id" AS made,
    CASE WHEN entries."by" LIKE '%@%' THEN entries."by" ELSE (SELECT email FROM first_admin) END AS email
  FROM keys JOIN entries USING (subject, nth)
  WHERE keys."madeBy" <> 'local' AND keys."madeBy" NOT IN (SELECT "id" FROM "User")
), removals AS (
  SELECT makers.*, (
    SELECT min("id") FROM "AuditEntry" WHERE "id" > made AND "action" = 'deleted' AND "subject" = 'the account of ' || email
  ) AS removed
  FROM makers
)
UPDATE "ApiKey" SET "removedMakerEmail" = email, "removedMakerRole" = (
  SELECT substring(e."subject" FROM '\w+$') FROM "AuditEntry" e
  WHERE e."id" BETWEEN made AND removed AND e."action" = 'edited' AND starts_with(e."subject", 'the role of ' || email || ', from ')
  ORDER BY e."id" DESC LIMIT 1
)
FROM removals WHERE "id" = key;
