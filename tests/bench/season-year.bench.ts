import { labelled, scaled } from "./harness";
import { planSeason } from "./season";
import { withRailway } from "./synthetic-railway";

const TRAINS = scaled(100);

/** With a year of history there is a season in the forecast, so no two dates share a problem. */
export default async function run(bench) {
  const figuresWith = (days) =>
    withRailway(bench, { trains: TRAINS, days }, async (url) =>
      labelled(`${days} days of history`, (await planSeason(url, TRAINS)).figures),
    );
  return { ...(await figuresWith(371)), ...(await figuresWith(735)) };
}
