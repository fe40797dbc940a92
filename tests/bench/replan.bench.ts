import { select, store } from "@/lib/server/db/database";
import { addDays } from "@/lib/service-date";
import { today } from "../support/today";
import { labelled, requireValue, scaled } from "./harness";
import { besideHighs } from "./run-peer";
import { sellTickets } from "./synthetic-bookings";
import { CLASSES, publishPlans, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = scaled(125);
const DAYS = 40;
const DEPARTURES = TRAINS * DAYS * CLASSES.length;
const REQUEST = { from: today(), to: addDays(today(), DAYS - 1), rule: "revenue" };

/** Departures on sale, each with a plan in force, are planned again after three more days of bookings. */
export default async function run(bench) {
  const figuresWith = (isLogged) =>
    withRailway(bench, { trains: TRAINS, days: 91, firstDay: today(), isLogged }, measure);
  return {
    departures: DEPARTURES,
    ...labelled("plain history", await figuresWith(false)),
    ...labelled("with booking dates", await figuresWith(true)),
  };
}

async function measure(url) {
  await sellTickets(DAYS, 3);
  await publishPlans(url, REQUEST);
  await sellTickets(DAYS);
  const again = await timeRun(url, 1, REQUEST);
  const { id } = again;
  const [{ drafts }] = await select(
    store(),
    `SELECT count(*)::int AS drafts FROM "Plan" WHERE "runId" = ${id} AND source ? 'bookings'`,
  );
  await requireValue(
    url,
    `SELECT sum(jsonb_array_length(result -> 'unchanged')) FROM "Job" WHERE "runId" = ${id}`,
    DEPARTURES - drafts,
  );
  return { "new plans": drafts, ...(await besideHighs(again, DEPARTURES)) };
}
