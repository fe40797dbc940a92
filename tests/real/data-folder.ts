import { basename, join } from "node:path";
import { rows } from "../support/database";

/** A file under data/ in the folder given to `npm run check:real`. */
export function dataFile(path) {
  return { name: basename(path), path: join(process.env.RAILQUOTA_REAL, "data", path) };
}

/** The stored figures and passengers that meet a condition on the view demand_long. */
export async function demandWhere(condition = "true") {
  const [totals] = await rows(
    `SELECT count(*)::int AS pairs, sum(passengers) AS passengers FROM demand_long WHERE ${condition}`,
  );
  return totals;
}
