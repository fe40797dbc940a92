import { z } from "zod";
import { parseClock } from "@/lib/files/values/clock";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { MAX_COACHES, MAX_NUMBERED_SEATS } from "@/lib/rail/network/coaches";
import { MAX_STOPS } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { id, name, seatCount, serviceDate, text, weekdays } from "./common";

export const stationSchema = z.object({
  name,
  code: text.nullable().default(null),
  aliases: z.array(name).max(500).default([]),
  city: text
    .nullable()
    .optional()
    .describe("Stations of one city count as one when another train is sought. Left out, it stays as it is"),
});

const stopSchema = z.object({
  station: z
    .uuid()
    .optional()
    .describe("Tells apart stations of one name. Otherwise the name and code find a station, or add one"),
  isRenamed: z
    .boolean()
    .optional()
    .describe(
      "That station takes this name and code, on every route. If another station has them, it is merged into that one",
    ),
  name: text.min(1, "Give a station"),
  code: text.nullable().default(null),
  km: z.number("Give a number").min(-1e6).max(1e6).nullable().default(null),
  boarding: z.boolean().default(true),
  alighting: z.boolean().default(true),
});

export const routeSchema = z.object({
  name,
  stops: z
    .array(stopSchema)
    .min(2, "A route needs at least two stops")
    .max(MAX_STOPS, `A route has at most ${MAX_STOPS} stops`),
});

export const pastedStopsSchema = z.object({
  text: z.string().min(1, "Paste some stops").max(200_000, "This is too long for one route"),
});

function noRepeats<Item>(
  field: string,
  keyOf: (item: Item) => string,
  message: string,
): (items: Item[], context: z.RefinementCtx) => void {
  return (items, context) => {
    const seen = new Set<string>();
    items
      .map(keyOf)
      .forEach((key, index) =>
        seen.has(key) ? context.addIssue({ code: "custom", path: [index, field], message }) : seen.add(key),
      );
  };
}

const calendarSchema = z
  .object({
    operatingDays: weekdays,
    validFrom: serviceDate.nullable(),
    validTo: serviceDate.nullable(),
    exceptions: z
      .array(z.object({ date: serviceDate, runs: z.boolean() }))
      .max(5000)
      .superRefine(noRepeats("date", ({ date }) => date, "This date is listed twice")),
  })
  .refine(({ validFrom, validTo }) => !validFrom || !validTo || validFrom <= validTo, {
    path: ["validTo"],
    message: "The last day is before the first",
  });

const stopPosition = z.int().min(0).max(MAX_STOPS);

export const coachSchema = z.object({
  name,
  seats: z
    .int("Give a whole number of seats")
    .min(1, "A coach needs a seat")
    .max(MAX_NUMBERED_SEATS, `Give at most ${MAX_NUMBERED_SEATS} seats`),
  from: stopPosition
    .optional()
    .describe("The position in the stops at which it joins, from 0. Left out, the first"),
  to: stopPosition.optional().describe("The position at which it leaves. Left out, the last"),
});

const classSchema = z.object({
  id: id.optional().describe("Of a class that the train has, to rename it and keep its demand"),
  name: text,
  seats: z
    .array(seatCount)
    .max(MAX_STOPS)
    .describe("One figure for all segments, or one for each; none while not known"),
  coaches: z
    .array(coachSchema)
    .max(MAX_COACHES, `A class has at most ${MAX_COACHES} coaches`)
    .optional()
    .describe("Its seats then follow from these. Left out, the class keeps those that it has"),
});

export const clockTime = z
  .string()
  .trim()
  .max(20)
  .refine((time) => time === "" || parseClock(time) !== undefined, "Give a time such as 07:45")
  .default("");

export const trainSchema = z.object({
  name,
  routeId: z
    .int("Choose a route")
    .min(1, "Choose a route")
    .max(2 ** 31 - 1),
  calendar: calendarSchema.default(EVERY_DAY),
  times: z
    .array(z.object({ station: z.uuid(), arrival: clockTime, departure: clockTime }))
    .max(MAX_STOPS)
    .optional()
    .describe(
      "In running order. 26:00 is two o'clock on the next day. Left out, the train keeps those that it has",
    ),
  classes: z
    .array(classSchema)
    .min(1, "A train needs a class")
    .max(50)
    .superRefine(noRepeats("name", (item) => nameKey(item.name), "Another class has this name")),
});
