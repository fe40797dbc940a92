import { z } from "zod";
import { runsOn } from "@/lib/rail/network/calendar";
import { nameKey } from "@/lib/rail/network/name-key";
import { text } from "@/lib/schemas/common";
import { searchResult } from "@/lib/schemas/results/railway";
import { datesFrom } from "@/lib/service-date";
import { findTrains } from "../network/find-trains";
import { findStations } from "../network/stations";
import { loadTrains } from "../network/trains";
import { query } from "../operation/operation";
import { splitOffDate } from "./typed-date";

const SHOWN = 6;
/** With no date, the best match's next departure is sought this far ahead. */
const DAYS_AHEAD = 14;

/** What is called just so comes first, then what starts so, then what holds it. */
function bestFirst<Item extends { name: string; code?: string | null }>(
  items: Item[],
  words: string,
): Item[] {
  const key = nameKey(words);
  const rankOf = ({ name, code }: Item): number =>
    [
      nameKey(name) === key || nameKey(code ?? "") === key,
      nameKey(name).startsWith(key),
      nameKey(name).includes(key),
      true,
    ].indexOf(true);
  return items.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, SHOWN);
}

export const search = query({
  summary: 'Find trains, stations and departures by a few words, such as "G09", "Nanjing" or "G09 25 Jan"',
  input: z.object({ text }),
  result: searchResult,
  async run({ text: typed }, tx) {
    if (nameKey(typed) === "") return { departures: [], trains: [], stations: [] };
    const { today } = tx.clock;
    const whole = bestFirst(await findTrains(tx, typed), typed);
    const stations = bestFirst(await findStations(tx, typed), typed);
    // A name can look like a date, as "2 May" and "Sun" do.
    const dated = whole.length + stations.length === 0 ? splitOffDate(typed, today) : undefined;
    const words = dated?.rest ?? typed;
    const trains = dated ? bestFirst(await findTrains(tx, words), words) : whole;
    const wanted = (
      dated ? trains : trains.filter(({ name }) => nameKey(name).includes(nameKey(words))).slice(0, 1)
    ).map(({ id }) => id);
    const loaded = await loadTrains(tx, wanted);
    const departures = wanted.flatMap((trainId) => {
      const { name: train, calendar, classes } = loaded.find(({ id }) => id === trainId)!;
      const date = dated?.date ?? datesFrom(today, DAYS_AHEAD).find((day) => runsOn(calendar, day));
      return date ? classes.map(({ name }) => ({ trainId, train, class: name, date })) : [];
    });
    return {
      departures: departures.slice(0, SHOWN),
      trains: dated ? [] : trains,
      stations,
    };
  },
});
