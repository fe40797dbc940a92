import { unique } from "@/lib/collections";
import { addDays, datesFrom, runsOn, today, type Calendar } from "@/lib/rail/service-date";
import { ATTENTIONS, type Attention } from "@/lib/schemas/fleet";
import { select, type Store } from "../database";
import type { Outlook } from "./outlook";

const RECENT_DAYS = 28;

export interface FleetDay {
  /** Expected demand over seats on the busiest segment of the fullest class; null if it is not known. */
  load: number | null;
  /** That class, or one whose plan needs attention. */
  className: string;
  /** Of the worst class. */
  plan: "none" | "stale" | "published";
}

export interface FleetRow {
  /** Null where it does not run. */
  days: (FleetDay | null)[];
  attention: Attention[];
  lastHistory: string | null;
  /** Why some load is not known. */
  lack: string | null;
  /** Its data has changed since its figures were worked out. */
  isPending: boolean;
}

interface Facts {
  id: number;
  calendar: Calendar;
  inputsVersion: number;
  classes: { id: number; name: string; lastHistory: string | null }[];
  outlooks: Record<string, Outlook & { inputsVersion: number }> | null;
  /** Class, day of the window or -1 for any, and the plan's id if it is older than the train's inputs. */
  plans: [number, number, number | null][] | null;
}

export function windowOf({ from = today(), days }: { from?: string; days: number }): {
  dates: string[];
  months: string[];
} {
  const dates = datesFrom(from, days);
  return { dates, months: unique(dates.map((date) => date.slice(0, 7))) };
}

export async function fleetRows(
  store: Store,
  ids: readonly number[],
  { dates, months }: ReturnType<typeof windowOf>,
): Promise<Map<number, FleetRow>> {
  const trains = await select<Facts>(
    store,
    `SELECT t.id, t.calendar, t."inputsVersion",
       (SELECT json_agg(json_build_object('id', c.id, 'name', c.name, 'lastHistory', (SELECT max(date) FROM "Demand" WHERE "classId" = c.id)) ORDER BY c.id)
        FROM "TrainClass" c WHERE c."trainId" = t.id) AS classes,
       (SELECT json_object_agg(month, content || jsonb_build_object('inputsVersion', o."inputsVersion")) FROM "Outlook" o WHERE o."trainId" = t.id AND month = ANY($2)) AS outlooks,
       (SELECT json_agg(ARRAY[c.id, coalesce(p.date - $3::date, -1), CASE WHEN p."inputsVersion" <> t."inputsVersion" THEN p.id END])
        FROM "TrainClass" c, LATERAL (
          SELECT * FROM "Plan" WHERE "classId" = c.id AND status = 'published' AND date BETWEEN $3 AND $4
          UNION ALL SELECT * FROM "Plan" WHERE "classId" = c.id AND status = 'published' AND date IS NULL) p
        WHERE c."trainId" = t.id) AS plans
     FROM "Train" t WHERE t.id = ANY($1)`,
    [ids, months, dates[0], dates.at(-1)],
  );
  const recentSince = addDays([dates[0]!, today()].sort()[0]!, -RECENT_DAYS);
  const calendars = new Map<string, boolean[]>();
  return new Map(
    trains.map((train) => {
      const key = JSON.stringify(train.calendar);
      if (!calendars.has(key))
        calendars.set(
          key,
          dates.map((date) => runsOn(train.calendar, date)),
        );
      return [train.id, rowOf(train, dates, calendars.get(key)!, recentSince)];
    }),
  );
}

function rowOf(
  { inputsVersion, classes, outlooks, plans }: Facts,
  dates: string[],
  runs: boolean[],
  recentSince: string,
): FleetRow {
  const slot = (classId: number, day: number): number => 100 * classId + day;
  const inForce = new Map(plans?.map(([classId, day, olderId]) => [slot(classId, day), olderId]));
  let [isPending, lack]: [boolean, string | null] = [false, null];
  const days = dates.map((date, day): FleetDay | null => {
    if (!runs[day]) return null;
    const outlook = outlooks?.[date.slice(0, 7)];
    isPending ||= outlook?.inputsVersion !== inputsVersion;
    lack ??= outlook?.lack ?? null;
    const states = classes.map(({ id }): FleetDay["plan"] => {
      const olderId = inForce.get(slot(id, inForce.has(slot(id, day)) ? day : -1));
      if (!olderId) return olderId === null ? "published" : "none";
      isPending ||= outlook?.stale[olderId] === undefined;
      return outlook?.stale[olderId] ? "stale" : "published";
    });
    const plan = states.includes("none") ? "none" : states.includes("stale") ? "stale" : "published";
    const dayOfMonth = Number(date.slice(8)) - 1;
    const fullest = outlook?.classes[dayOfMonth] ?? 0;
    return {
      load: outlook?.loads[dayOfMonth] ?? null,
      className: classes[states[fullest] === plan ? fullest : states.indexOf(plan)]!.name,
      plan,
    };
  });
  const lastHistory =
    classes
      .flatMap((item) => item.lastHistory ?? [])
      .sort()
      .at(-1) ?? null;
  const holds: Record<Attention, boolean> = {
    "turned-away": days.some((day) => (day?.load ?? 0) > 1),
    "no-plan": days.some((day) => day?.plan === "none"),
    stale: days.some((day) => day?.plan === "stale"),
    "no-history": runs.includes(true) && (lastHistory ?? "") < recentSince,
  };
  return {
    days,
    attention: ATTENTIONS.filter((attention) => holds[attention]),
    lastHistory,
    lack,
    isPending,
  };
}
