import * as api from "@/lib/server/operations";
import { setClock } from "./clock";
import { load } from "./imports";
import { controlsFromFeed, sellOutside } from "./outside";
import { addSmallTrain } from "./plans";

const PAIRS = [
  ["Aston", "Bourne"],
  ["Aston", "Carlton"],
  ["Bourne", "Carlton"],
];

/** Sends the totals of the small train T, in ticket order. */
export const sendTotals = (date, counts, more = {}) =>
  api.saveBookingTotals({
    departures: [
      {
        train: "T",
        date,
        ...more,
        tickets: counts.map((sold, ticket) => ({
          origin: PAIRS[ticket][0],
          destination: PAIRS[ticket][1],
          sold,
        })),
      },
    ],
  });

/** The feed's last item for a date, or else for any day. */
export async function lastItem(date) {
  const { items } = await api.listPublications({ limit: 1000 });
  return items.findLast((item) => item.date === date) ?? items.findLast((item) => item.date === null);
}

export const seatsOnSale = async (date) => (await lastItem(date)).pool.map((segment) => segment.seatsOnSale);

/** How many more of one ticket a reservation system that has sold `sales` could sell on a day. */
export async function sellable(date, sales, ticket, day = date) {
  const controls = controlsFromFeed(await lastItem(date));
  controls.tickets.forEach((row, place) => (row.sold = sales[place]));
  return sellOutside(controls, Array(500).fill([controls.tickets[ticket].pair, day]))[ticket] - sales[ticket];
}

/** The causes of each departure of a date that is on Today. */
export const causesToday = async (date) =>
  (await api.getToday({})).items
    .filter((item) => item.date === date)
    .flatMap(({ causes }) => causes.map(({ kind }) => kind));

/** The small train on the first of March 2025, with two weeks of history around its usual demand. */
export async function trainOnSale(options) {
  setClock("2025-03-01T09:00");
  const train = await addSmallTrain("T", options);
  const days = Array.from({ length: 14 }, (_, day) => day + 15);
  const lines = (options?.classes ?? [""]).flatMap((className) =>
    days.flatMap((day) =>
      (options?.demand ?? [90, 60, 53]).map(
        (mean, pair) =>
          `T,2025-02-${day},${className},${PAIRS[pair]},${Math.round(mean * (1 + ((day % 3) - 1) / 6))}`,
      ),
    ),
  );
  await load([["train,date,class,origin,destination,passengers", ...lines]]);
  return train;
}
