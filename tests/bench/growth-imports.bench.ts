import { listImports } from "@/lib/server/imports/import-operations";
import { undoImport } from "@/lib/server/imports/undo-import";
import { addDays } from "@/lib/service-date";
import { commandSeconds, compareSeconds, growthOf, importPaths, readSeconds } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { someFare, somePassengers, syntheticFleet, writeTable } from "./synthetic-files";
import { FIRST_DAY, settle, withRailway } from "./synthetic-railway";

const DAYS = 14;

/** Files that correct the same two weeks of sales, and the same fares, again and again. */
export default function run(bench) {
  const rowsOf = (cellsOf) => syntheticFleet({ trains: 1 }).byTicket(cellsOf);
  const demandFile = (turn) =>
    writeTable(
      bench,
      "demand.csv",
      "train,origin,destination,class,date,passengers",
      rowsOf(
        (random) =>
          `Standard,${addDays(FIRST_DAY, -1 - (turn % DAYS))},${somePassengers(random) + (turn % 5)}`,
      ),
    );
  const faresFile = (turn) =>
    writeTable(
      bench,
      "fares.csv",
      "train,origin,destination,fare",
      rowsOf((random, segments) => someFare(random, segments + turn / 10)),
    );
  return growthOf(30, (turns) =>
    withRailway(bench, { trains: 1, days: DAYS }, async (url) => {
      const importing = await secondsOf(async () => {
        for (let turn = 0; turn < turns; turn++) await importPaths([demandFile(turn), faresFile(turn)]);
      });
      await requireValue(url, `SELECT count(*) FROM "Import"`, 2 * turns + 1);
      await settle();
      return {
        "importing them all": importing,
        "railquota import of one more": await commandSeconds(
          ["import", demandFile(turns), faresFile(turns)],
          url,
        ),
        "a page of imports": await readSeconds(() => listImports({})),
        "Compare of one departure": await compareSeconds({ date: FIRST_DAY }),
        "undoing the first": await secondsOf(() => undoImport({ id: 2 })),
      };
    }),
  );
}
