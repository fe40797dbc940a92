import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { unique } from "@/lib/collections";
import type { Calendar } from "@/lib/rail/network/calendar";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { carryClass, classLabel } from "@/lib/rail/network/train";
import { calendarResult, coachesResult, stopsResult } from "@/lib/schemas/results/network";
import { quoted } from "@/lib/text";
import { stopsHash } from "../network/revisions";
import { stopTimesSchema, trainSourceSchema } from "../network/train-source";

/** What an import can change in a train, as it is kept from before and after the import, to undo it. */
export const trainShapeSchema = z.object({
  id: z.int(),
  name: z.string(),
  routeId: z.int(),
  stops: stopsResult,
  calendar: calendarResult,
  classes: z.array(
    z.object({ id: z.int(), name: z.string(), seats: z.array(z.int()), coaches: coachesResult.optional() }),
  ),
  times: stopTimesSchema.optional(),
  source: trainSourceSchema.optional(),
});

export type TrainShape = z.output<typeof trainShapeSchema>;

type ClassShape = TrainShape["classes"][number];

const exceptionsOf = ({ calendar }: TrainShape): Map<string, boolean> =>
  new Map(calendar.exceptions.map(({ date, runs }) => [date, runs]));
const haveSameStops = (a: TrainShape, b: TrainShape): boolean => stopsHash(a.stops) === stopsHash(b.stops);
const classOf = ({ classes }: TrainShape, id: number): ClassShape | undefined =>
  classes.find((item) => item.id === id);

/** Seats follow from coaches, so the two are compared and taken back as one. */
type Seating = Pick<ClassShape, "seats" | "coaches">;

const seatingOf = ({ seats, coaches }: Seating): Seating => (coaches ? { seats, coaches } : { seats });

function seatsOnStops(item: Seating, from: TrainShape, stops: readonly Stop[]): Seating {
  const [old, stations] = [stationsOf(from.stops), stationsOf(stops)];
  return seatingOf(isDeepStrictEqual(old, stations) ? item : carryClass(old, item, stations));
}

const seated = ({ id, name }: ClassShape, seating: Seating): ClassShape => ({ id, name, ...seating });

/** A train with an import's changes taken back. Whatever has been edited since the import stays as it is now, and so do the classes in `keptIds`. */
export function withoutImport(
  before: TrainShape,
  after: TrainShape,
  now: TrainShape,
  keptIds: readonly number[] = [],
): TrainShape {
  const pick = <Value>(old: Value, imported: Value, current: Value): Value =>
    isDeepStrictEqual(imported, current) ? old : current;
  const { stops, routeId } = haveSameStops(after, now) ? before : now;

  const [oldDates, importedDates, currentDates] = [
    exceptionsOf(before),
    exceptionsOf(after),
    exceptionsOf(now),
  ];
  const exceptions = unique([...oldDates.keys(), ...currentDates.keys()]).flatMap((date) => {
    const runs = pick(oldDates.get(date), importedDates.get(date), currentDates.get(date));
    return runs === undefined ? [] : { date, runs };
  });
  const day = <Key extends keyof Calendar>(key: Key): Calendar[Key] =>
    pick(before.calendar[key], after.calendar[key], now.calendar[key]);
  // The period's two ends go together, or they could cross.
  const period = ({
    calendar: { validFrom, validTo },
  }: TrainShape): Pick<Calendar, "validFrom" | "validTo"> => ({ validFrom, validTo });

  const present = now.classes.flatMap((current): ClassShape[] => {
    const [old, imported] = [classOf(before, current.id), classOf(after, current.id)];
    const hasImportedSeats =
      imported !== undefined &&
      isDeepStrictEqual(seatsOnStops(imported, after, now.stops), seatingOf(current));
    if (!old && hasImportedSeats && imported.name === current.name && !keptIds.includes(current.id))
      return [];
    return [
      seated(
        current,
        old && hasImportedSeats ? seatsOnStops(old, before, stops) : seatsOnStops(current, now, stops),
      ),
    ];
  });
  // An import drops only the nameless class, for named ones. It has no place beside those.
  const keepsAdded = present.some(({ id }) => keptIds.includes(id) && !classOf(before, id));
  const dropped = before.classes
    .filter(
      ({ id, name }) =>
        !keepsAdded && !classOf(after, id) && !present.some((item) => nameKey(item.name) === nameKey(name)),
    )
    .map((item) => seated(item, seatsOnStops(item, before, stops)));
  const classes = [...present, ...dropped];
  return {
    ...now,
    name: pick(before.name, after.name, now.name),
    times: pick(before.times, after.times, now.times),
    source: pick(before.source, after.source, now.source),
    stops,
    routeId,
    calendar: {
      operatingDays: day("operatingDays"),
      ...pick(period(before), period(after), period(now)),
      exceptions,
    },
    classes:
      classes.length > 0 ? classes : now.classes.map((item) => seated(item, seatsOnStops(item, now, stops))),
  };
}

/** What a train has now that it did not have then, in words. */
export function editsSince(then: TrainShape, now: TrainShape): string[] {
  const [oldDates, dates] = [exceptionsOf(then), exceptionsOf(now)];
  const usualDays = ({ calendar }: TrainShape): Calendar => ({ ...calendar, exceptions: [] });
  return [
    then.name !== now.name && `the name ${now.name}`,
    !haveSameStops(then, now) && "its stops",
    !isDeepStrictEqual(then.times, now.times) && "its times",
    !isDeepStrictEqual(usualDays(then), usualDays(now)) && "its operating days",
    ...[...dates].map(
      ([date, runs]) => oldDates.get(date) !== runs && `the ${runs ? "extra" : "cancelled"} date ${date}`,
    ),
    ...[...oldDates.keys()].map((date) => !dates.has(date) && `the usual service on ${date}`),
    ...now.classes.flatMap((current) => {
      const { id, name } = current;
      const old = classOf(then, id);
      const what = current.coaches ? "coaches" : "seats";
      return [
        old?.name !== name && `the class ${quoted(classLabel(name))}`,
        old !== undefined &&
          !isDeepStrictEqual(seatsOnStops(old, then, now.stops), seatingOf(current)) &&
          (name ? `the ${what} of ${quoted(name)}` : `its ${what}`),
      ];
    }),
  ].filter((edit) => edit !== false);
}
