import { adjustedTickets } from "@/lib/demand/forecasting/adjust";
import { fieldError, InputError, NotFoundError } from "@/lib/errors";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { removal } from "@/lib/schemas/common";
import { adjustmentSchema } from "@/lib/schemas/forecasts";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { toUtcDate } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { classNamed, loadTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";

/** Of one class. */
const MAX_ADJUSTMENTS = 1000;

export const createAdjustment = command({
  summary:
    "Adjust a forecast over some days, with a note. Adjustments apply in the order in which they were made",
  input: adjustmentSchema,
  result: idResult,
  async run({ trainId, class: className, first, last, ...change }, tx) {
    const train = await loadTrain(tx, trainId);
    const classId = classNamed(train, className).id;
    if (adjustedTickets(train.stops, ticketsOf(train.stops), change).length === 0)
      throw fieldError(
        change.destination ? "destination" : "origin",
        `Train ${train.name} sells no such station pair`,
      );
    if ((await tx.db.adjustment.count({ where: { classId } })) >= MAX_ADJUSTMENTS)
      throw new InputError(
        `A class holds at most ${counted(MAX_ADJUSTMENTS, "adjustment")}. Delete old ones.`,
      );
    const data = { ...change, classId, first: toUtcDate(first), last: toUtcDate(last) };
    await audit(tx, "adjusted", `the forecast of train ${train.name}, ${first} to ${last}: ${change.note}`);
    return { id: (await tx.db.adjustment.create({ data })).id };
  },
});

export const deleteAdjustment = command({
  summary: "Delete an adjustment of a forecast",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const adjustment = await tx.db.adjustment.findUnique({
      where: { id },
      include: { class: { include: { train: true } } },
    });
    if (!adjustment) throw new NotFoundError("adjustment");
    if (!dryRun) {
      await tx.db.adjustment.deleteMany({ where: { id } });
      await audit(tx, "deleted", `an adjustment of train ${adjustment.class.train.name}: ${adjustment.note}`);
    }
    return { effects: ["The forecast will go back to what it was. Saved plans keep their figures."] };
  },
});
