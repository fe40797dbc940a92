import { entryOf, finiteOrNull, unique } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import type { FleetDay, FleetRow } from "@/lib/schemas/results/fleet";
import { calendarResult } from "@/lib/schemas/results/network";
import { datesFrom, today } from "@/lib/service-date";
import { select, type Store } from "../db/database";
import { integers, selectArrays } from "../db/select-arrays";
import { loadOutlooks, type StoredOutlook } from "./stored-outlooks";

// A fleet has a hundred thousand departures in a few weeks, so all that is read for each comes in a few long arrays.

export interface Window {
  dates: string[];
  months: string[];
}

export interface TrainDays extends Pick<FleetRow, "days" | "lack" | "isPending"> {
  id: number;
  classes: { id: number; name: string }[];
}

interface TrainFacts extends Pick<TrainDays, "id" | "classes"> {
  inputsVersion: number;
  /** By day. */
  runs: boolean[];
}

/** A class's published plans, by day, and last the one for any day. An id of 0 is none. */
interface ClassPlans {
  ids: number[];
  /** The train's `inputsVersion` when each was made, or was last found to stand. */
  versions: number[];
}

const PUBLISHED = `SELECT id, "classId", date, "inputsVersion" FROM "Plan" WHERE status = 'published' AND "classId" IS NOT NULL AND`;

export function windowOf({ from = today(), days }: { from?: string; days: number }): Window {
  const dates = datesFrom(from, days);
  return { dates, months: unique(dates.map((date) => date.slice(0, 7))) };
}

/** Every train's loads and plans, from the cached outlooks. */
export async function fleetDays(store: Store, { dates, months }: Window): Promise<TrainDays[]> {
  const trains = await loadFacts(store, dates);
  const plans = await loadPublished(store, dates);
  const outlooks = await loadOutlooks(store, months);
  const places = dates.map((date) => ({
    month: months.indexOf(date.slice(0, 7)),
    dayOfMonth: Number(date.slice(8)) - 1,
  }));
  return trains.map((train) =>
    daysOf(
      train,
      train.classes.map(({ id }) => plans.get(id)),
      outlooks.get(train.id) ?? [],
      places,
    ),
  );
}

async function loadFacts(store: Store, dates: readonly string[]): Promise<TrainFacts[]> {
  const [all] = await select<{
    trains: [id: number, inputsVersion: number, calendar: string][] | null;
    classes: [trainId: number, id: number, name: string][] | null;
  }>(
    store,
    `SELECT (SELECT json_agg(json_build_array(id, "inputsVersion", calendar::text) ORDER BY id) FROM "Train") AS trains,
       (SELECT json_agg(json_build_array("trainId", id, name) ORDER BY id) FROM "TrainClass") AS classes`,
  );
  const calendars = new Map<string, boolean[]>();
  const trains = new Map<number, TrainFacts>();
  for (const [id, inputsVersion, stored] of all!.trains ?? []) {
    const runs = entryOf(calendars, stored, () => {
      const calendar = calendarResult.parse(JSON.parse(stored));
      return dates.map((date) => runsOn(calendar, date));
    });
    trains.set(id, { id, inputsVersion, runs, classes: [] });
  }
  for (const [trainId, id, name] of all!.classes ?? []) trains.get(trainId)!.classes.push({ id, name });
  return [...trains.values()];
}

async function loadPublished(store: Store, dates: readonly string[]): Promise<Map<number, ClassPlans>> {
  const [all] = await selectArrays(
    store,
    {
      classIds: integers(`array_agg("classId")`),
      days: integers(`array_agg(coalesce(date - $1::date, $3::int))`),
      ids: integers("array_agg(id)"),
      versions: integers(`array_agg(coalesce(k."inputsVersion", p."inputsVersion"))`),
    },
    `FROM (${PUBLISHED} date BETWEEN $1 AND $2 UNION ALL ${PUBLISHED} date IS NULL) p
     LEFT JOIN "PlanCheck" k ON "planId" = id`,
    [dates[0], dates.at(-1), dates.length],
  );
  const { classIds, days, ids, versions } = all!;
  const byClass = new Map<number, ClassPlans>();
  const none = Array.from({ length: dates.length + 1 }, () => 0);
  for (let plan = 0; plan < ids.length; plan++) {
    let own = byClass.get(classIds[plan]!);
    if (!own) byClass.set(classIds[plan]!, (own = { ids: none.slice(), versions: none.slice() }));
    own.ids[days[plan]!] = ids[plan]!;
    own.versions[days[plan]!] = versions[plan]!;
  }
  return byClass;
}

function daysOf(
  { id, classes, inputsVersion, runs }: TrainFacts,
  plans: readonly (ClassPlans | undefined)[],
  outlooks: readonly (StoredOutlook | undefined)[],
  places: readonly { month: number; dayOfMonth: number }[],
): TrainDays {
  const row: TrainDays = { id, classes, days: [], lack: null, isPending: false };
  function stateOf(own: ClassPlans | undefined, day: number, outlook?: StoredOutlook): FleetDay["plan"] {
    const place = own?.ids[day] ? day : places.length;
    const planId = own?.ids[place];
    if (!planId) return "none";
    if (own.versions[place] === inputsVersion) return "published";
    if (outlook?.stalePlans.includes(planId)) return "stale";
    row.isPending ||= !outlook?.soundPlans.includes(planId);
    return "published";
  }
  row.days = places.map(({ month, dayOfMonth }, day): FleetDay | null => {
    if (!runs[day]) return null;
    const outlook = outlooks[month];
    row.isPending ||= outlook?.inputsVersion !== inputsVersion;
    row.lack ??= outlook?.lack ?? null;
    const states = plans.map((own) => stateOf(own, day, outlook));
    const plan = states.includes("none") ? "none" : states.includes("stale") ? "stale" : "published";
    const fullest = outlook?.classes[dayOfMonth] ?? 0;
    return {
      load: finiteOrNull(outlook?.loads[dayOfMonth] ?? NaN),
      className: classes[states[fullest] === plan ? fullest : states.indexOf(plan)]!.name,
      plan,
    };
  });
  return row;
}
