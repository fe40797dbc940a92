ALTER TABLE "Station" ADD "city" TEXT;

DROP TRIGGER "Station_version" ON "Station";
CREATE TRIGGER "Station_version" BEFORE UPDATE OF "name", "code", "formerNames", "city" ON "Station" FOR EACH ROW EXECUTE FUNCTION raise_own_version();
DROP TRIGGER "Train_version" ON "Train";
CREATE TRIGGER "Train_version" BEFORE UPDATE OF "name", "routeId", "calendar", "times" ON "Train" FOR EACH ROW EXECUTE FUNCTION raise_own_version();

-- Standings that lack these are worked out again when they are needed.
ALTER TABLE "Standing" ADD "revisionId" INTEGER, ADD "isPast" BOOLEAN NOT NULL DEFAULT false, ADD "carriage" JSON, ADD "comparison" JSON, ADD "earned" JSON;
