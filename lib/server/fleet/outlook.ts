import { largest } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { addDays, datesFrom, runsOn } from "@/lib/rail/service-date";
import { segmentLoads, ticketsOf } from "@/lib/rail/tickets";
import { departureSource } from "../compare/load-departure";
import { select, type Store } from "../database";
import type { StoredTrain } from "../network/trains";
import { changedInputs } from "../plans/changed-inputs";
import { loadPlans } from "../plans/stored-plan";

/** A train's month as the fleet screen needs it. Forecasts take too long to make for 2,000 trains at each look. */
export interface Outlook {
  /** By day: expected demand over seats on the busiest segment of the fullest class; null if it cannot be told. */
  loads: (number | null)[];
  /** By day: which class that is. */
  classes: number[];
  /** For the published plans older than the train's inputs: whether each is stale. */
  stale: Record<number, boolean>;
  /** Why some load cannot be told. */
  lack: string | null;
}

/** Stands for demand on a segment that has no seats. */
const MAX_LOAD = 99;

function datesOf(month: string): string[] {
  return datesFrom(`${month}-01`, 31).filter((date) => date.startsWith(month));
}

export async function outlooksOf(
  store: Store,
  train: StoredTrain,
  months: readonly string[],
): Promise<Outlook[]> {
  const tickets = ticketsOf(train.stops);
  const outlooks = months.map((month): Outlook => ({
    loads: datesOf(month).map(() => null),
    classes: datesOf(month).map(() => 0),
    stale: {},
    lack: null,
  }));
  for (const [classIndex, trainClass] of train.classes.entries()) {
    const departureOn = await departureSource(store, train, trainClass, {});
    outlooks.forEach((outlook, index) =>
      datesOf(months[index]!).forEach((date, day) => {
        if (!runsOn(train.calendar, date)) return;
        try {
          const { seats, demand } = departureOn(date).departure;
          const load = largest(
            segmentLoads(seats.length, tickets, demand).map(
              (passengers, segment) => passengers && Math.min(MAX_LOAD, passengers / seats[segment]!),
            ),
          );
          if (load > (outlook.loads[day] ?? -1))
            [outlook.loads[day], outlook.classes[day]] = [Number(load.toFixed(3)), classIndex];
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          outlook.lack ??= error.message;
        }
      }),
    );
  }

  const older = await select<{ id: number }>(
    store,
    `SELECT id FROM "Plan" WHERE status = 'published' AND "classId" = ANY($1) AND "inputsVersion" <> $2 AND (date IS NULL OR date >= $3 AND date < $4)`,
    [
      train.classes.map(({ id }) => id),
      train.inputsVersion,
      `${months[0]}-01`,
      addDays(datesOf(months.at(-1)!).at(-1)!, 1),
    ],
  );
  const plans = await loadPlans(
    store,
    older.map(({ id }) => id),
  );
  (await changedInputs(store, plans)).forEach((changes, index) => {
    const { id, date } = plans[index]!;
    outlooks.forEach(
      (outlook, place) =>
        (date?.startsWith(months[place]!) ?? true) && (outlook.stale[id] = changes.length > 0),
    );
  });
  return outlooks;
}
