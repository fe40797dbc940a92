import { z } from "zod";
import { groupBy, unique } from "@/lib/collections";
import { firstFew, counted, listedFew } from "@/lib/text";
import { select, type Store } from "../db/database";
import { TYPED_PREFIX } from "../import-log/record-import";
import { effect } from "../operation/removal";
import { editsSince, trainShapeSchema, type TrainShape } from "./train-shape";

const NAMED = 5;
const changeSchema = z.object({
  importId: z.int(),
  before: trainShapeSchema.nullable(),
  after: trainShapeSchema,
});

/** Sentences on what was typed by hand, and is overwritten by the imports from this one on. */
export async function replacedEdits(store: Store, firstImportId: number): Promise<string[]> {
  const isTyped = (row: string): string =>
    `${row}."importId" IN (SELECT id FROM "Import" WHERE starts_with(name, $2))`;
  const [typed] = await select<Record<"days" | "fares", number>>(
    store,
    `SELECT (SELECT count(*)::int FROM "Demand" d WHERE ${isTyped("d")} AND (
         SELECT min("importId") FROM "Demand" WHERE "classId" = d."classId" AND date IS NOT DISTINCT FROM d.date AND "importId" > d."importId") >= $1) AS days,
       (SELECT count(*)::int FROM "Fare" f WHERE ${isTyped("f")} AND (
         SELECT min("importId") FROM "Fare" WHERE ("trainId", "className", "originId", "destinationId") = (f."trainId", f."className", f."originId", f."destinationId")
           AND "importId" > f."importId") >= $1) AS fares`,
    [firstImportId, TYPED_PREFIX],
  );
  return [
    ...effect(typed!.days, "day", "days", "with typed figures will be replaced."),
    ...effect(typed!.fares, "typed fare", "typed fares", "will be replaced."),
    ...(await replacedTrainEdits(store, firstImportId)),
  ];
}

async function replacedTrainEdits(store: Store, firstImportId: number): Promise<string[]> {
  const rows = await select(
    store,
    `SELECT "importId", before, after FROM "TrainChange"
     WHERE "trainId" IN (SELECT "trainId" FROM "TrainChange" WHERE "importId" >= $1 AND before <> after) ORDER BY "trainId", "importId"`,
    [firstImportId],
  );
  const byTrain = groupBy(z.array(changeSchema).parse(rows), ({ after }) => after.id);
  const sentences = [...byTrain.values()].flatMap((changes) => {
    const lost = overwritten(changes, firstImportId);
    return lost.length > 0
      ? `Train ${changes.at(-1)!.before!.name} was edited by hand, and the import overwrites ${listedFew(lost, NAMED, "other edit")}.`
      : [];
  });
  return firstFew(sentences, NAMED, (rest) => `The same goes for ${counted(rest, "other train")}.`);
}

/** Whatever changed between two imports was typed. Each such edit is followed through the later imports until one changes it. */
function overwritten(changes: readonly z.output<typeof changeSchema>[], firstImportId: number): string[] {
  let typed: { edit: string; since: TrainShape }[] = [];
  const lost: string[] = [];
  changes.forEach(({ importId, before, after }, place) => {
    const since = changes[place - 1]?.after;
    if (!since || !before) return;
    const standsIn = (shape: TrainShape, own: (typeof typed)[number]): boolean =>
      editsSince(own.since, shape).includes(own.edit);
    const standing = [...typed, ...editsSince(since, before).map((edit) => ({ edit, since }))].filter((own) =>
      standsIn(before, own),
    );
    const changed = editsSince(before, after);
    typed = standing.filter((own) => !changed.includes(own.edit) && standsIn(after, own));
    if (importId >= firstImportId)
      lost.push(...standing.filter((own) => !typed.includes(own)).map(({ edit }) => edit));
  });
  return unique(lost);
}
