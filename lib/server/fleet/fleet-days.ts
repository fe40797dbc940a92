import { entryOf, indexesWhere, zeros } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import type { FleetDay, FleetRow } from "@/lib/schemas/results/fleet";
import { calendarResult } from "@/lib/schemas/results/network";
import { datesFrom } from "@/lib/service-date";
import { select, type Snapshot, type Store } from "../db/database";
import { floats, integers, selectArrays, words } from "../db/select-arrays";
import { pendingTrains } from "../standings/refresh-standings";

// A fleet has a hundred thousand departures in a few weeks, so all that is read for each comes in a few long arrays.

export interface TrainDays extends Pick<FleetRow, "days" | "lack" | "isPending"> {
  id: number;
  /** Some class has no plan on any of its coming dates here, or misses one between two that have. */
  lacksPlan: boolean;
}

interface TrainFacts {
  id: number;
  classes: { id: number; name: string }[];
  /** By day. */
  runs: boolean[];
}

/** A class's standings and published plans, by day. An id of 0 is none, and the last of `planIds` is the plan for any day. */
interface ClassDays {
  planIds: number[];
  stalePlanIds: number[];
  /** -1 where it cannot be told, and NaN where there is no standing. */
  loads: number[];
  lack: string | null;
}

const PUBLISHED = `SELECT id, "classId", date FROM "Plan" WHERE status = 'published' AND "classId" IS NOT NULL AND`;

export function datesOfWindow({ from, days }: { from?: string; days: number }, today: string): string[] {
  return datesFrom(from ?? today, days);
}

/** Every train's loads and plans, from the stored standings. */
export async function fleetDays(store: Snapshot, dates: readonly string[]): Promise<TrainDays[]> {
  const trains = await loadFacts(store, dates);
  const classDays = await loadClassDays(store, dates);
  const pending = new Set(await pendingTrains(store));
  const firstComing = dates.filter((date) => date <= store.clock.today).length;
  return trains.map((train) =>
    daysOf(
      train,
      train.classes.map(({ id }) => classDays(id)),
      pending.has(train.id),
      firstComing,
    ),
  );
}

async function loadFacts(store: Store, dates: readonly string[]): Promise<TrainFacts[]> {
  const [all] = await select<{
    trains: [id: number, calendar: string][] | null;
    classes: [trainId: number, id: number, name: string][] | null;
  }>(
    store,
    `SELECT (SELECT json_agg(json_build_array(id, calendar::text) ORDER BY id) FROM "Train") AS trains,
       (SELECT json_agg(json_build_array("trainId", id, name) ORDER BY id) FROM "TrainClass") AS classes`,
  );
  const calendars = new Map<string, boolean[]>();
  const trains = new Map<number, TrainFacts>();
  for (const [id, stored] of all!.trains ?? []) {
    const runs = entryOf(calendars, stored, () => {
      const calendar = calendarResult.parse(JSON.parse(stored));
      return dates.map((date) => runsOn(calendar, date));
    });
    trains.set(id, { id, runs, classes: [] });
  }
  for (const [trainId, id, name] of all!.classes ?? []) trains.get(trainId)!.classes.push({ id, name });
  return [...trains.values()];
}

async function loadClassDays(
  store: Store,
  dates: readonly string[],
): Promise<(classId: number) => ClassDays> {
  const byClass = new Map<number, ClassDays>();
  const ofClass = (classId: number): ClassDays =>
    entryOf(byClass, classId, () => ({
      planIds: zeros(dates.length + 1),
      stalePlanIds: zeros(dates.length),
      loads: dates.map(() => NaN),
      lack: null,
    }));
  const window = [dates[0], dates.at(-1), dates.length];
  const places = {
    classIds: integers(`array_agg("classId")`),
    days: integers(`array_agg(coalesce(date - $1::date, $3::int))`),
  };

  const [plans] = await selectArrays(
    store,
    { ...places, ids: integers("array_agg(id)") },
    `FROM (${PUBLISHED} date BETWEEN $1 AND $2 UNION ALL ${PUBLISHED} date IS NULL) p`,
    window,
  );
  plans!.ids.forEach((id, row) => (ofClass(plans!.classIds[row]!).planIds[plans!.days[row]!] = id));

  const [standings] = await selectArrays(
    store,
    {
      ...places,
      loads: floats("array_agg(coalesce(load, -1))"),
      stale: integers(`array_agg(coalesce("stalePlanId", 0))`),
      lacks: words(`(json_object_agg("classId", lack) FILTER (WHERE lack IS NOT NULL))::text`),
    },
    `FROM "Standing" WHERE date BETWEEN $1 AND $2`,
    window,
  );
  const { classIds, days, loads, stale, lacks } = standings!;
  classIds.forEach((classId, row) => {
    const own = ofClass(classId);
    [own.loads[days[row]!], own.stalePlanIds[days[row]!]] = [loads[row]!, stale[row]!];
  });
  for (const [classId, lack] of Object.entries(JSON.parse(lacks ?? "{}") as Record<string, string>))
    ofClass(Number(classId)).lack = lack;
  return ofClass;
}

function daysOf(
  { id, classes, runs }: TrainFacts,
  own: readonly ClassDays[],
  isTouched: boolean,
  firstComing: number,
): TrainDays {
  const planOn = ({ planIds }: ClassDays, day: number): number => planIds[day] || planIds.at(-1)!;
  const days = runs.map((isRunning, day): FleetDay | null => {
    if (!isRunning) return null;
    const states = own.map((one) =>
      !planOn(one, day) ? "none" : planOn(one, day) === one.stalePlanIds[day] ? "stale" : "published",
    );
    const plan = states.includes("none") ? "none" : states.includes("stale") ? "stale" : "published";
    const loads = own.map((one) => (Number.isNaN(one.loads[day]) ? -1 : one.loads[day]!));
    const load = Math.max(...loads);
    const fullest = loads.indexOf(load);
    return {
      load: load < 0 ? null : load,
      className: classes[states[fullest] === plan ? fullest : states.indexOf(plan)]!.name,
      plan,
    };
  });
  const running = indexesWhere(runs, Boolean);
  const coming = running.filter((day) => day >= firstComing);
  // The days after a train's last plan are only not planned yet, and today may be left out of a run that starts tomorrow.
  function hasGap(one: ClassDays): boolean {
    const planned = (coming.length > 0 ? coming : running).map((day) => planOn(one, day) > 0);
    return (
      running.length > 0 &&
      (!planned.includes(true) || planned.slice(0, planned.lastIndexOf(true)).includes(false))
    );
  }
  return {
    id,
    days,
    lack: own.find(({ lack }) => lack !== null)?.lack ?? null,
    lacksPlan: own.some(hasGap),
    isPending:
      running.length > 0 &&
      (isTouched || running.some((day) => own.some(({ loads }) => Number.isNaN(loads[day])))),
  };
}
