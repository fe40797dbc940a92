import { LANGUAGES } from "./languages";
import { phrases, plainWords, wordsFor } from "./vocabulary";

interface CalendarNames {
  months: [name: string, month: number][];
  filler: Set<string>;
}

function namesOf(
  part: "month" | "weekday",
  options: Intl.DateTimeFormatOptions,
  dates: Date[],
): [string, number][] {
  return LANGUAGES.flatMap(({ locale }) => {
    const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
    return dates.map((date, index): [string, number] => [
      plainWords(format.formatToParts(date).find(({ type }) => type === part)?.value ?? ""),
      index + 1,
    ]);
  }).filter(([name]) => /^\D+$/.test(name));
}

function gather(): CalendarNames {
  const firsts = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2025, month, 1)));
  const week = Array.from({ length: 7 }, (_, day) => new Date(Date.UTC(2025, 0, day + 1)));
  const months = [
    // Russian and Polish spell a month differently after a day.
    ...namesOf("month", { month: "long" }, firsts),
    ...namesOf("month", { month: "long", day: "numeric" }, firsts),
    ...namesOf("month", { month: "short", day: "numeric" }, firsts),
    ...LANGUAGES.flatMap(({ monthSpellings = {} }) =>
      Object.entries(monthSpellings).flatMap(([month, list]) =>
        [...phrases(list)].map((name): [string, number] => [name, Number(month)]),
      ),
    ),
  ];
  const weekdays = (["long", "short"] as const)
    .flatMap((weekday) => namesOf("weekday", { weekday }, week))
    .flatMap(([name]) => name.split(" "))
    .flatMap((name) => [name, name.slice(0, 3), name.slice(0, 4), name.slice(0, 5)])
    .filter((name) => name.length < 3 || !months.some(([month]) => month.startsWith(name)));
  return { months, filler: new Set([...weekdays, ...wordsFor("dateFiller")]) };
}

// Gathered on first use: most files have no month names, and `Intl` is slow to start.
let names: CalendarNames | undefined;

/** The number of the one month that a plain word names, or starts the name of. */
export function monthNamed(word: string): number | undefined {
  const fitting = (names ??= gather()).months.filter(([name]) =>
    word.length < 3 ? name === word : name.startsWith(word),
  );
  return fitting.every(([, month]) => month === fitting[0]![1]) ? fitting[0]?.[1] : undefined;
}

/** A weekday, or a word such as "of". */
export function isDateFiller(word: string): boolean {
  return (names ??= gather()).filler.has(word);
}
