import type Holidays from "date-holidays";
import { z } from "zod";
import { MAX_EVENTS } from "@/lib/demand/history/events";
import { fieldError, InputError } from "@/lib/errors";
import { readIcs, type NamedDays } from "@/lib/files/events/read-ics";
import { nameKey } from "@/lib/rail/network/name-key";
import { name } from "@/lib/schemas/common";
import { eventSchema } from "@/lib/schemas/forecasts";
import { addedHolidaysResult, countriesResult } from "@/lib/schemas/results/forecasts";
import { addDays, daysBetween, toUtcDate } from "@/lib/service-date";
import { counted, quoted } from "@/lib/text";
import { lockNetwork } from "../db/database";
import { withServiceDates } from "../db/periods";
import { recordImport } from "../import-log/record-import";
import { noteRepeats } from "../import-log/repeats";
import { Change } from "../import-log/report";
import { command, operation } from "../operation/operation";

const YEARS_AHEAD = 2;
const MOST_YEARS_BACK = 15;
const MAX_ICS_CHARACTERS = 900_000;

/** Its data is large, so it is loaded only when it is asked for. */
async function holidayRules(): Promise<Holidays> {
  return new (await import("date-holidays")).default();
}

export const listCountries = operation({
  summary: "List the countries whose public holidays can be added",
  role: "viewer",
  input: z.object({}),
  result: countriesResult,
  run: async () => ({
    items: Object.entries((await holidayRules()).getCountries("en"))
      .map(([code, name]) => ({ code, name }))
      .sort((a, b) => a.name.localeCompare(b.name)),
  }),
});

async function publicHolidays(country: string, firstYear: number, lastYear: number): Promise<NamedDays[]> {
  const rules = await holidayRules();
  if (!(country in rules.getCountries()))
    throw fieldError("country", `There are no holidays for ${quoted(country)}. Give a code such as FR.`);
  rules.init(country, { types: ["public"] });
  const found: NamedDays[] = [];
  for (let year = firstYear; year <= lastYear; year++) {
    for (const { name, date, start, end } of rules.getHolidays(year, "en")) {
      const first = date.slice(0, 10);
      const last = addDays(
        first,
        Math.max(1, Math.round((end.getTime() - start.getTime()) / 86_400_000)) - 1,
      );
      // The days of one festival are one event, so that each year's can learn from the last.
      const earlier = found.findLast((other) => other.name === name);
      if (earlier && daysBetween(earlier.last, first) <= 1) earlier.last = last;
      else found.push({ name, first, last });
    }
  }
  return found;
}

export const addHolidays = command({
  summary:
    "Add a country's public holidays, or an ICS file's events, from the start of the history until two years ahead. They are one import, which can be undone",
  heavy: "computation",
  input: z.object({
    country: z.string().max(10).optional(),
    ics: z
      .string()
      .max(MAX_ICS_CHARACTERS, "The file is too large")
      .optional()
      .describe("The text of an iCalendar file"),
    name: name.optional().describe("Of that file, for the list of imports"),
  }),
  result: addedHolidaysResult,
  async run({ country, ics, name: fileName = "Calendar file" }, tx) {
    if ((country === undefined) === (ics === undefined))
      throw new InputError("Give a country or an ICS file.");
    await lockNetwork(tx);
    const thisYear = Number(tx.clock.today.slice(0, 4));
    const oldest =
      (await tx.db.demand.aggregate({ _min: { date: true } }))._min.date?.getUTCFullYear() ?? thisYear;
    const [firstYear, lastYear] = [
      Math.max(thisYear - MOST_YEARS_BACK, Math.min(oldest, thisYear)),
      thisYear + YEARS_AHEAD,
    ];
    const found = country
      ? await publicHolidays(country, firstYear, lastYear)
      : readIcs(ics!, `${firstYear}-01-01`, `${lastYear}-12-31`);

    const keyOf = ({ name, first }: NamedDays): string => `${nameKey(name)} ${first}`;
    const stored = await tx.db.event.findMany();
    const ids = new Map(
      stored.filter(({ trainId }) => trainId === null).map((row) => [keyOf(withServiceDates(row)), row.id]),
    );
    const known = new Set(ids.keys());
    const fresh = found
      .filter((event) => known.size < known.add(keyOf(event)).size)
      .map((event) => {
        const checked = eventSchema.safeParse({ ...event, percent: null, trainId: null });
        if (!checked.success)
          throw new InputError(`${quoted(event.name)}, ${event.first}: ${checked.error.issues[0]!.message}.`);
        return checked.data;
      });
    if (stored.length + fresh.length > MAX_EVENTS)
      throw new InputError(
        `That is ${counted(fresh.length, "event")}, and the calendar holds at most ${MAX_EVENTS.toLocaleString("en-GB")}.`,
      );
    const counts = { added: fresh.length, known: found.length - fresh.length };
    const source = country
      ? `Public holidays of ${(await holidayRules()).getCountries("en")[country]}`
      : fileName;
    const { importId } = await recordImport(tx, source, "holidays", async (id) => {
      await tx.db.event.createMany({
        data: fresh.map((event) => ({
          ...event,
          first: toUtcDate(event.first),
          last: toUtcDate(event.last),
          importId: id,
        })),
      });
      await noteRepeats(
        tx,
        id,
        "Event",
        found.flatMap((event) => ids.get(keyOf(event)) ?? []),
      );
      return { changes: [Object.assign(new Change("holidays", counts.added), { same: counts.known })] };
    });
    return { ...counts, importId };
  },
});
