import { finiteOrNull, largest } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { datesFrom, toUtcDate } from "@/lib/service-date";
import type { Store } from "../db/database";
import { remembering } from "../db/remember";
import { departureLoader } from "../departures/load-departure";
import type { StoredTrain } from "../network/trains";
import { changedInputs } from "../plans/changed-inputs";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";
import type { Outlook } from "./stored-outlooks";

/** Stands for demand on a segment that has no seats. */
const MAX_LOAD = 99;

function datesOf(month: string): string[] {
  return datesFrom(`${month}-01`, 31).filter((date) => date.startsWith(month));
}

export async function outlooksOf(
  given: Store,
  train: StoredTrain,
  months: readonly string[],
): Promise<Outlook[]> {
  const store = remembering(given);
  const pairs = ticketsOf(train.stops);
  const outlooks = months.map((month): Outlook => ({
    loads: datesOf(month).map(() => NaN),
    classes: datesOf(month).map(() => 0),
    stalePlans: [],
    soundPlans: [],
    lack: null,
  }));
  for (const [classIndex, trainClass] of train.classes.entries()) {
    const departureOn = await departureLoader(store, train, trainClass, {});
    outlooks.forEach((outlook, index) =>
      datesOf(months[index]!).forEach((date, day) => {
        if (!runsOn(train.calendar, date)) return;
        try {
          const { seats, demand, tickets = pairs } = departureOn(date).inputs;
          const load = largest(
            segmentLoads(seats.length, tickets, demand).map(
              (passengers, segment) => passengers && Math.min(MAX_LOAD, passengers / seats[segment]!),
            ),
          );
          if (load > (finiteOrNull(outlook.loads[day]!) ?? -1))
            [outlook.loads[day], outlook.classes[day]] = [Number(load.toFixed(3)), classIndex];
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          outlook.lack ??= error.message;
        }
      }),
    );
    // While the class's history and forecast are still remembered.
    const plans = await olderPlans(store, train, trainClass.id, months);
    (await changedInputs(store, plans)).forEach((changes, index) => {
      const { id, date } = plans[index]!;
      outlooks.forEach(
        (outlook, place) =>
          (date?.startsWith(months[place]!) ?? true) &&
          outlook[changes.length > 0 ? "stalePlans" : "soundPlans"].push(id),
      );
    });
  }
  return outlooks;
}

/** The plans in force that were made before the train's data last changed. */
async function olderPlans(
  store: Store,
  train: StoredTrain,
  classId: number,
  months: readonly string[],
): Promise<StoredPlan[]> {
  const inMonths = { gte: toUtcDate(`${months[0]}-01`), lte: toUtcDate(datesOf(months.at(-1)!).at(-1)!) };
  const older = await store.db.plan.findMany({
    where: {
      status: "published",
      classId,
      inputsVersion: { not: train.inputsVersion },
      OR: [{ date: null }, { date: inMonths }],
    },
    select: { id: true },
  });
  return loadPlans(
    store,
    older.map(({ id }) => id),
  );
}
