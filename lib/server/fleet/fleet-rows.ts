import { z } from "zod";
import { entryOf, unique } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import { ATTENTIONS, type Attention } from "@/lib/schemas/fleet";
import type { FleetDay, FleetRow } from "@/lib/schemas/results/fleet";
import { calendarResult } from "@/lib/schemas/results/network";
import { addDays, datesFrom, today } from "@/lib/service-date";
import { select, type Store } from "../db/database";
import { outlookSchema } from "./outlook";

const RECENT_DAYS = 28;

interface Facts {
  id: number;
  calendar: unknown;
  inputsVersion: number;
  classes: { id: number; name: string; lastHistory: string | null }[];
  outlooks: unknown;
  plans: PlanInForce[] | null;
}

/** A list rather than an object, since a fleet has a hundred thousand of them. `isOlder`: it was made before the train's data last changed. */
type PlanInForce = [classId: number, day: number | null, id: number, isOlder: boolean];

/** The day of a plan is its place in the window. One for any date has none. */
const ANY_DAY = null;

const outlooksSchema = z.record(z.string(), outlookSchema.extend({ inputsVersion: z.number() })).nullable();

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
       (SELECT json_agg(json_build_array(c.id, p.date - $3::date, p.id, coalesce((SELECT k."inputsVersion" FROM "PlanCheck" k WHERE "planId" = p.id), p."inputsVersion") <> t."inputsVersion"))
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
      const runs = entryOf(calendars, key, () => {
        const calendar = calendarResult.parse(train.calendar);
        return dates.map((date) => runsOn(calendar, date));
      });
      return [train.id, rowOf(train, dates, runs, recentSince)];
    }),
  );
}

function rowOf(
  { inputsVersion, classes, outlooks: stored, plans }: Facts,
  dates: string[],
  runs: boolean[],
  recentSince: string,
): FleetRow {
  const outlooks = outlooksSchema.parse(stored);
  const plansByClass = new Map(
    classes.map(({ id }) => [id, new Map<number | null, { id: number; isOlder: boolean }>()]),
  );
  for (const [classId, day, id, isOlder] of plans ?? []) plansByClass.get(classId)!.set(day, { id, isOlder });
  let [isPending, lack]: [boolean, string | null] = [false, null];
  const days = dates.map((date, day): FleetDay | null => {
    if (!runs[day]) return null;
    const outlook = outlooks?.[date.slice(0, 7)];
    isPending ||= outlook?.inputsVersion !== inputsVersion;
    lack ??= outlook?.lack ?? null;
    const states = classes.map(({ id }): FleetDay["plan"] => {
      const byDay = plansByClass.get(id)!;
      const inForce = byDay.get(day) ?? byDay.get(ANY_DAY);
      if (!inForce) return "none";
      if (!inForce.isOlder) return "published";
      const isChecked = outlook !== undefined && inForce.id in outlook.stale;
      isPending ||= !isChecked;
      return isChecked && outlook.stale[inForce.id] ? "stale" : "published";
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
