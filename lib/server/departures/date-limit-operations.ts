import { z } from "zod";
import { needsOf } from "@/lib/rail/limits/station-needs";
import { boundToStations, hasLimits, tidyLimits } from "@/lib/rail/policy/date-limits";
import { id, serviceDate } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { termsOf } from "@/lib/schemas/plan-settings";
import { doneResult } from "@/lib/schemas/results/common";
import { dateLimitsResult } from "@/lib/schemas/results/policies";
import { settingsSchema } from "@/lib/schemas/settings";
import { fromUtcDate, toUtcDate } from "@/lib/service-date";
import { trainAndClass } from "@/lib/text";
import { lockPublishing, lockTrains } from "../db/database";
import { requireLimitsFit } from "../network/fitting-limits";
import { classNamed, loadTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { loadLimitsOn, storeDateLimits } from "../stored-plans/date-limits";

export const listDateLimits = query({
  summary:
    "List the limits that departures keep. They hold in every later plan of their date, until they are removed",
  input: z.object({ trainId: id.optional(), from: serviceDate.optional(), to: serviceDate.optional() }),
  result: dateLimitsResult,
  async run({ trainId, from, to }, { db }) {
    const rows = await db.dateLimits.findMany({
      where: { class: { trainId }, date: { gte: from && toUtcDate(from), lte: to && toUtcDate(to) } },
      include: { class: { include: { train: { select: { name: true } } } } },
      orderBy: [{ date: "asc" }, { classId: "asc" }],
    });
    return {
      items: rows.map(({ class: { trainId: ofTrain, train, name }, date, settings }) => ({
        trainId: ofTrain,
        trainName: train.name,
        className: name,
        date: fromUtcDate(date),
        settings: settingsSchema.parse(settings),
      })),
    };
  },
});

export const saveDateLimits = command({
  summary:
    "Set the limits that one departure keeps, in place of any that it has; {} removes them. Blocked seats, closures, maximums and caps hold at once, if the feed tells of the departure. Seats are kept or given back with the next plan",
  input: trainClassSchema.extend({
    date: serviceDate,
    settings: settingsSchema.pick({ ticketLimits: true, caps: true, blocked: true, overbooking: true }),
  }),
  result: doneResult,
  async run({ trainId, class: className, date, settings }, tx) {
    await lockPublishing(tx);
    await lockTrains(tx, [trainId]);
    const train = await loadTrain(tx, trainId);
    const { id: classId, name } = classNamed(train, className);
    const limits = tidyLimits(boundToStations(train.stops, termsOf(settings)));
    // Lifting one limit must be possible while another no longer fits.
    const before = new Set(needsOf(await loadLimitsOn(tx, classId, date)).map(({ what }) => what));
    if (needsOf(limits).some(({ what }) => !before.has(what)))
      await requireLimitsFit(tx, train, limits, "these limits");
    await storeDateLimits(tx, classId, date, limits);
    await audit(
      tx,
      hasLimits(limits) ? "set" : "removed",
      `the limits of ${trainAndClass(train.name, name)} on ${date}`,
    );
    return {};
  },
});
