import { compare } from "@/lib/server/compare/compare";
import { connect } from "@/lib/server/connect";
import { disconnect, select, store } from "@/lib/server/db/database";
import { getToday } from "@/lib/server/desk/get-today";
import { getFleet } from "@/lib/server/fleet/get-fleet";
import { startDay } from "@/lib/server/in-force/start-day";
import { addBookingEvents } from "@/lib/server/operations";
import { refreshTrain } from "@/lib/server/standings/refresh-standings";
import { addDays } from "@/lib/service-date";
import { today } from "../support/today";
import { leastSeconds, median, scaled, secondsOf } from "./harness";
import { sellTickets } from "./synthetic-bookings";
import { numbered } from "./synthetic-files";
import { CLASSES, DISTINCT_TRAINS, publishPlans, settle, withRailway } from "./synthetic-railway";

const DAYS = 14;
const TURNS = 7;
const FLEETS = [20, scaled(2000)];

/** The other trains have the same history and bookings, so they get copies of the distinct trains' plans and standings. */
async function copyToFleet() {
  const [{ step }] = await select(store(), `SELECT max(id) AS step FROM "Plan"`);
  const shift = `${step} * ((t.id - 1) / ${DISTINCT_TRAINS})`;
  const distinctClass = `(c.id - 1) % ${DISTINCT_TRAINS * CLASSES.length} + 1`;
  await store().sql.query(
    `INSERT INTO "Plan" SELECT copy.* FROM "Train" t JOIN "TrainClass" c ON c."trainId" = t.id
       JOIN "Plan" p ON p."classId" = ${distinctClass},
       jsonb_populate_record(p, jsonb_build_object('id', p.id + ${shift}, 'classId', c.id, 'inputsVersion', 0)) copy
     WHERE t.id > ${DISTINCT_TRAINS};
     DELETE FROM "Standing" WHERE "classId" > ${DISTINCT_TRAINS * CLASSES.length};
     INSERT INTO "Standing" SELECT copy.* FROM "Train" t JOIN "TrainClass" c ON c."trainId" = t.id
       JOIN "Standing" s ON s."classId" = ${distinctClass},
       jsonb_populate_record(s, jsonb_build_object('classId', c.id, 'stalePlanId', s."stalePlanId" + ${shift})) copy
     WHERE t.id > ${DISTINCT_TRAINS};
     DELETE FROM "Touched"`,
  );
}

/** Every departure of the next two weeks has a plan in force, and has sold more since it was made. */
async function putOnSale(url) {
  await sellTickets(DAYS, 3);
  const to = addDays(today(), DAYS - 1);
  await publishPlans(url, { trainIds: numbered(DISTINCT_TRAINS), from: today(), to, rule: "revenue" });
  await sellTickets(DAYS);
  await startDay();
  for (const id of numbered(DISTINCT_TRAINS)) await refreshTrain(id, [], true);
  await copyToFleet();
  await settle();
  const { pending, attention } = await getFleet({ days: DAYS });
  if (pending + attention["no-plan"] > 0) throw new Error("The fleet is not complete");
  return url;
}

async function timeScreens(url) {
  const scenario = { trainId: 1, date: addDays(today(), 5) };
  connect(url);
  try {
    const { items, pending } = await getToday({});
    if (items.length === 0 || pending > 0) throw new Error("Today is not complete");
    if (!(await compare(scenario)).source.bookings) throw new Error("Compare saw no bookings");
    return {
      Today: await leastSeconds(10, () => getToday({})),
      Compare: await leastSeconds(10, () => compare(scenario)),
    };
  } finally {
    await disconnect();
  }
}

/** One more ticket is sold, and Today is read, which works out whatever standings that has put out of date. */
async function afterOneSale(url) {
  connect(url);
  try {
    const versions = async () =>
      (await select(store(), `SELECT ctid::text FROM "Standing"`)).map(({ ctid }) => ctid);
    const before = new Set(await versions());
    const sale = { train: "IC 1", class: CLASSES[0].name, origin: "Station 1", destination: "Station 2" };
    const seconds = await secondsOf(async () => {
      await addBookingEvents({
        events: [{ ...sale, date: addDays(today(), 5), passengers: 1, bookedOn: today(), reference: "one" }],
      });
      await getToday({});
    });
    return {
      standings: before.size,
      "worked out again after one sale": (await versions()).filter((row) => !before.has(row)).length,
      "the sale and Today, ms": 1000 * seconds,
    };
  } finally {
    await disconnect();
  }
}

/** The fleets take turns, so that a slow spell of the machine falls on both alike. */
export async function timeFleets(urls) {
  const turns = urls.map(() => []);
  for (let turn = 0; turn < TURNS; turn++)
    for (const [size, url] of urls.entries()) turns[size].push(await timeScreens(url));
  const figures = {};
  for (const screen of ["Today", "Compare"]) {
    const [small, large] = turns.map((own) => 1000 * median(own.map((times) => times[screen])));
    figures[`${screen}, ${FLEETS[0]} trains, ms`] = small;
    figures[`${screen}, ${FLEETS[1]} trains, ms`] = large;
    figures[`${screen}, large / small`] = large / small;
  }
  return figures;
}

/** Today and Compare with a small and a large fleet on sale. */
export default async function run(bench) {
  const urls = [];
  for (const trains of FLEETS)
    urls.push(await withRailway(bench, { trains, days: 91, firstDay: today() }, putOnSale));
  return { ...(await timeFleets(urls)), ...(await afterOneSale(urls[1])) };
}
