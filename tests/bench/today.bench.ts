import { compare } from "@/lib/server/compare/compare";
import { connect } from "@/lib/server/connect";
import { disconnect, select, store } from "@/lib/server/db/database";
import { getToday } from "@/lib/server/desk/get-today";
import { getFleet } from "@/lib/server/fleet/get-fleet";
import { loadTrains } from "@/lib/server/network/trains";
import { addDays } from "@/lib/service-date";
import { today } from "../support/today";
import { leastSeconds, median, scaled } from "./harness";
import { sellTickets } from "./synthetic-bookings";
import { numbered } from "./synthetic-files";
import { CLASSES, DISTINCT_TRAINS, publishPlans, settle, withRailway } from "./synthetic-railway";

const DAYS = 14;
const TURNS = 7;
const FLEETS = [20, scaled(2000)];

/** Works out the loads of the distinct trains. */
async function refreshLoads() {
  const { months } = windowOf({ days: DAYS });
  for (const train of await loadTrains(store(), numbered(DISTINCT_TRAINS)))
    for (const [place, outlook] of (await outlooksOf(store(), train, months)).entries())
      await storeOutlook(store(), train.id, months[place], {
        ...outlook,
        inputsVersion: train.inputsVersion,
      });
}

/** The other trains have the same history and bookings, so they get copies of those trains' plans and loads. */
async function copyToFleet() {
  const [{ step }] = await select(store(), `SELECT max(id) AS step FROM "Plan"`);
  const shift = `${step} * ((t.id - 1) / ${DISTINCT_TRAINS})`;
  const shifted = (ids) => `ARRAY(SELECT plan + ${shift} FROM unnest(${ids}) plan)`;
  await store().sql.query(
    `INSERT INTO "Plan" SELECT copy.* FROM "Train" t JOIN "TrainClass" c ON c."trainId" = t.id
       JOIN "Plan" p ON p."classId" = (c.id - 1) % ${DISTINCT_TRAINS * CLASSES.length} + 1,
       jsonb_populate_record(p, jsonb_build_object('id', p.id + ${shift}, 'classId', c.id, 'inputsVersion', 0)) copy
     WHERE t.id > ${DISTINCT_TRAINS};
     INSERT INTO "Outlook" ("trainId", month, "inputsVersion", loads, classes, "stalePlans", "soundPlans")
     SELECT t.id, month, t."inputsVersion", loads, classes, ${shifted('"stalePlans"')}, ${shifted('"soundPlans"')}
     FROM "Train" t JOIN "Outlook" ON "trainId" = (t.id - 1) % ${DISTINCT_TRAINS} + 1 WHERE t.id > ${DISTINCT_TRAINS}`,
  );
}

/** Every departure of the next two weeks has a plan in force, and has sold more since it was made. */
async function putOnSale(url) {
  await sellTickets(DAYS, 3);
  const to = addDays(today(), DAYS - 1);
  await publishPlans(url, { trainIds: numbered(DISTINCT_TRAINS), from: today(), to, rule: "revenue" });
  await sellTickets(DAYS);
  await refreshLoads();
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
    if ((await getToday({})).items.length === 0) throw new Error("Today has nothing to show");
    if (!(await compare(scenario)).source.bookings) throw new Error("Compare saw no bookings");
    return {
      Today: await leastSeconds(1, () => getToday({})),
      Compare: await leastSeconds(10, () => compare(scenario)),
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
  return timeFleets(urls);
}
