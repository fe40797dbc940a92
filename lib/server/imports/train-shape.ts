import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { unique } from "@/lib/collections";
import type { Calendar } from "@/lib/rail/network/calendar";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { classLabel } from "@/lib/rail/network/train";
import { calendarResult, stopsResult } from "@/lib/schemas/results/network";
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
  classes: z.array(z.object({ id: z.int(), name: z.string(), seats: z.array(z.int()) })),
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

function seatsOnStops(seats: number[], from: TrainShape, stops: readonly Stop[]): number[] {
  const [old, stations] = [stationsOf(from.stops), stationsOf(stops)];
  return seats.length === 0 || isDeepStrictEqual(old, stations) ? seats : carrySeats(old, seats, stations);
}

/** A train with an import's changes taken back. Whatever has been edited since the import stays as it is now. */
export function withoutImport(before: TrainShape, after: TrainShape, now: TrainShape): TrainShape {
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
      isDeepStrictEqual(seatsOnStops(imported.seats, after, now.stops), current.seats);
    if (!old && hasImportedSeats && imported.name === current.name) return [];
    return [
      {
        ...current,
        seats:
          old && hasImportedSeats
            ? seatsOnStops(old.seats, before, stops)
            : seatsOnStops(current.seats, now, stops),
      },
    ];
  });
  const dropped = before.classes
    .filter(
      ({ id, name }) => !classOf(after, id) && !present.some((item) => nameKey(item.name) === nameKey(name)),
    )
    .map((item) => ({ ...item, seats: seatsOnStops(item.seats, before, stops) }));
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
      classes.length > 0
        ? classes
        : now.classes.map((item) => ({ ...item, seats: seatsOnStops(item.seats, now, stops) })),
  };
}

/** What a train has now that it did not have then, in words. */
export function editsSince(then: TrainShape, now: TrainShape): string[] {
  const [oldDates, dates] = [exceptionsOf(then), exceptionsOf(now)];
  const usualDays = ({ calendar }: TrainShape): Calendar => ({ ...calendar, exceptions: [] });
  return [
    then.name !== now.name && `the name ${now.name}`,
    !haveSameStops(then, now) && "its stops",
    !isDeepStrictEqual(usualDays(then), usualDays(now)) && "its operating days",
    ...[...dates].map(
      ([date, runs]) => oldDates.get(date) !== runs && `the ${runs ? "extra" : "cancelled"} date ${date}`,
    ),
    ...[...oldDates.keys()].map((date) => !dates.has(date) && `the usual service on ${date}`),
    ...now.classes.map(({ id, name, seats }) => {
      const old = classOf(then, id);
      if (old?.name !== name) return `the class ${quoted(classLabel(name))}`;
      return (
        !isDeepStrictEqual(seatsOnStops(old.seats, then, now.stops), seats) &&
        (name ? `the seats of ${quoted(name)}` : "its seats")
      );
    }),
  ].filter((edit) => edit !== false);
}
