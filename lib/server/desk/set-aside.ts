import type { z } from "zod";
import { ConflictError } from "@/lib/errors";
import { setAsideSchema } from "@/lib/schemas/desk";
import { doneResult } from "@/lib/schemas/results/common";
import { counted, trainAndClass, withoutFigures } from "@/lib/text";
import type { Transaction } from "../db/database";
import { classNamed, loadTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { lockStandings } from "../standings/standing-row";
import { scheduleTroubles } from "./notices";

export const setAside = command({
  summary:
    "Take a departure, all of one cause, or a schedule's trouble off Today until it changes, or bring it back",
  input: setAsideSchema,
  result: doneResult,
  async run({ departure, cause, scheduleId, isSetAside }, tx) {
    const subject = scheduleId
      ? await markSchedule(tx, scheduleId, isSetAside)
      : await markStandings(tx, departure, cause, isSetAside);
    await audit(tx, isSetAside ? "set aside" : "brought back", subject);
    return {};
  },
});

type Request = z.output<typeof setAsideSchema>;

async function markSchedule(tx: Transaction, id: number, isSetAside: boolean): Promise<string> {
  const trouble = (await scheduleTroubles(tx)).find((own) => own.id === id);
  if (!trouble) throw new ConflictError("This schedule is in no trouble now.");
  const { name } = await tx.db.schedule.update({
    where: { id },
    data: { troubleSetAside: isSetAside ? withoutFigures(trouble.text) : null },
  });
  return `the trouble of the schedule ${name}`;
}

async function markStandings(
  tx: Transaction,
  departure: Request["departure"],
  cause: Request["cause"],
  isSetAside: boolean,
): Promise<string> {
  const train = departure && (await loadTrain(tx, departure.trainId));
  const trainClass = train && classNamed(train, departure.class);
  await lockStandings(tx);
  const { rowCount } = await tx.sql.query(
    `UPDATE "Standing" SET "signsSetAside" = CASE WHEN $1 THEN signs ELSE '{}' END
     WHERE cause IS NOT NULL AND (cause = $2 AND (signs <@ "signsSetAside") <> $1 OR "classId" = $3 AND date = $4)`,
    [isSetAside, cause, trainClass?.id, departure?.date],
  );
  if (!trainClass) return `${counted(rowCount ?? 0, "departure")} on Today with the cause ${cause}`;
  if (!rowCount) throw new ConflictError("This departure needs no attention now.");
  return `${trainAndClass(train.name, trainClass.name)} on ${departure.date}`;
}
