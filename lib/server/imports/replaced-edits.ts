import { z } from "zod";
import { firstFew, counted, listedFew } from "@/lib/text";
import { select, type Store } from "../db/database";
import { editsSince, trainShapeSchema } from "./train-shape";

const NAMED = 5;
const changeSchema = z.object({
  imported: trainShapeSchema,
  before: trainShapeSchema,
  after: trainShapeSchema,
});

/** A sentence for each train in which these imports overwrite what was typed since the import before them. */
export async function replacedEdits(store: Store, firstImportId: number): Promise<string[]> {
  const rows = await select(
    store,
    `SELECT imported, before, after FROM "TrainChange" own, LATERAL (
       SELECT after AS imported FROM "TrainChange" WHERE "trainId" = own."trainId" AND "importId" < own."importId" ORDER BY "importId" DESC LIMIT 1) last
     WHERE "importId" >= $1 AND before <> after AND imported IS NOT NULL ORDER BY "trainId"`,
    [firstImportId],
  );
  const sentences = z
    .array(changeSchema)
    .parse(rows)
    .flatMap(({ imported, before, after }) => {
      const [kept, changed] = [editsSince(imported, after), editsSince(before, after)];
      const lost = editsSince(imported, before).filter(
        (edit) => changed.includes(edit) || !kept.includes(edit),
      );
      return lost.length > 0
        ? `Train ${before.name} was edited by hand, and the import overwrites ${listedFew(lost, NAMED, "other edit")}.`
        : [];
    });
  return firstFew(sentences, NAMED, (rest) => `The same goes for ${counted(rest, "other train")}.`);
}
