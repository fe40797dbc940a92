// What a colleague has changed in a form's subject, as phrases such as "added the class First".

import type { z } from "zod";
import { classLabel } from "@/lib/rail/network/train";
import type { routeSchema, stationSchema, trainSchema } from "@/lib/schemas/network";
import { day, seatRange, weekdayList } from "../format";
import { areSame } from "./merge-edits";

type Describe<Schema extends z.ZodType> = (
  old: z.output<Schema>,
  now: z.output<Schema>,
) => (string | false)[];

const lacking = <Item>(
  items: readonly Item[],
  others: readonly Item[],
  keyOf: (item: Item) => unknown = (item) => item,
): Item[] => items.filter((item) => !others.some((other) => keyOf(other) === keyOf(item)));

const renamed = (old: { name: string }, now: { name: string }): string | false =>
  old.name !== now.name && `renamed it ${now.name}`;

export const stationChanges: Describe<typeof stationSchema> = (old, now) => [
  renamed(old, now),
  old.code !== now.code && (now.code ? `gave it the code ${now.code}` : "removed its code"),
  old.city !== now.city && (now.city ? `put it in the city ${now.city}` : "took it out of its city"),
  ...lacking(now.aliases, old.aliases).map((alias) => `added the alias ${alias}`),
  ...lacking(old.aliases, now.aliases).map((alias) => `removed the alias ${alias}`),
];

export const routeChanges: Describe<typeof routeSchema> = (old, now) => {
  const stationOf = ({ station }: (typeof old.stops)[number]): unknown => station;
  const [added, removed] = [
    lacking(now.stops, old.stops, stationOf),
    lacking(old.stops, now.stops, stationOf),
  ];
  const [then, kept] = [lacking(old.stops, removed), lacking(now.stops, added)];
  return [
    renamed(old, now),
    ...added.map(({ name }) => `added the stop ${name}`),
    ...removed.map(({ name }) => `removed the stop ${name}`),
    ...(areSame(then.map(stationOf), kept.map(stationOf))
      ? kept.map((stop, position) =>
          stop.name !== then[position]!.name
            ? `renamed ${then[position]!.name} to ${stop.name}`
            : !areSame(stop, then[position]) && `changed the stop ${stop.name}`,
        )
      : ["changed the order of the stops"]),
  ];
};

export const trainChanges: Describe<typeof trainSchema> = (old, now) => {
  const [was, is] = [old.calendar, now.calendar];
  return [
    renamed(old, now),
    old.routeId !== now.routeId && "gave it another route",
    !areSame(old.times, now.times) && "changed its times",
    ...lacking(old.classes, now.classes, ({ id }) => id).map(
      ({ name }) => `deleted the class ${classLabel(name)}`,
    ),
    ...now.classes.flatMap(({ id, name, seats, coaches }) => {
      const before = old.classes.find((item) => item.id === id);
      if (!before) return `added the class ${classLabel(name)}`;
      return [
        before.name !== name && `renamed ${classLabel(before.name)} to ${classLabel(name)}`,
        areSame(before.coaches, coaches)
          ? !areSame(before.seats, seats) && `set the seats${name && ` of ${name}`} to ${seatRange(seats)}`
          : `changed the coaches${name && ` of ${name}`}`,
      ];
    }),
    !areSame(was.operatingDays, is.operatingDays) && `set its days to ${weekdayList(is.operatingDays)}`,
    (was.validFrom !== is.validFrom || was.validTo !== is.validTo) && "changed its first or last day",
    ...lacking(is.exceptions, was.exceptions, JSON.stringify).map(
      ({ date, runs }) => `${runs ? "added" : "cancelled"} ${day(date)}`,
    ),
    ...lacking(was.exceptions, is.exceptions, ({ date }) => date).map(
      ({ date }) => `removed the exception for ${day(date)}`,
    ),
  ];
};
