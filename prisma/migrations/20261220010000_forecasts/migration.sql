ALTER TABLE "Plan" ADD COLUMN "variance" DOUBLE PRECISION[] DEFAULT '{}'
  CONSTRAINT "Plan_variance_in_step" CHECK (cardinality("variance") IN (0, cardinality("demand")));

CREATE TABLE "Event" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "first" DATE NOT NULL,
  "last" DATE NOT NULL CHECK ("last" >= "first"),
  "percent" INTEGER CHECK ("percent" >= -100),
  "trainId" INTEGER REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "Event_trainId_idx" ON "Event" ("trainId");

CREATE TABLE "Adjustment" (
  "id" SERIAL PRIMARY KEY,
  "classId" INTEGER NOT NULL REFERENCES "TrainClass" ON DELETE CASCADE ON UPDATE CASCADE,
  "first" DATE NOT NULL,
  "last" DATE NOT NULL CHECK ("last" >= "first"),
  "origin" UUID REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "destination" UUID REFERENCES "Station" ON DELETE CASCADE ON UPDATE CASCADE,
  "kind" TEXT NOT NULL CHECK ("kind" IN ('percent', 'passengers')),
  "amount" INTEGER NOT NULL,
  "note" TEXT NOT NULL,
  "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "Adjustment_classId_idx" ON "Adjustment" ("classId");

CREATE TABLE "Borrowing" (
  "trainId" INTEGER PRIMARY KEY REFERENCES "Train" ON DELETE CASCADE ON UPDATE CASCADE,
  "similarTrainId" INTEGER REFERENCES "Train" ON DELETE SET NULL ON UPDATE CASCADE,
  "percent" INTEGER NOT NULL,
  "stops" JSONB NOT NULL
);
