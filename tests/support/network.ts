import { saveDemand } from "@/lib/server/typed-figures/save-demand";
import { saveFares } from "@/lib/server/typed-figures/save-fares";
import { createRoute } from "@/lib/server/network-edits/route-operations";
import { createTrain } from "@/lib/server/network-edits/train-operations";
import { PAPER_TRAIN } from "./lines";

export const stopsNamed = (names) => names.split(" ").map((name) => ({ name }));

/** The paper's train in the database. `days` gives demand by date; without it, the paper's has no date. */
export async function addPaperTrain({
  name = "G1",
  days,
  fares,
  classes = [{ name: "", seats: [1000] }],
  calendar,
} = {}) {
  const route = await createRoute({ name: "Main", stops: stopsNamed("Shanghai Nanjing Jinan Beijing") });
  const { id: trainId } = await createTrain({ name, routeId: route.id, classes, calendar });
  for (const [date, passengers] of days ? Object.entries(days) : [[undefined, PAPER_TRAIN.demand]])
    await saveDemand({ trainId, date, passengers });
  if (fares) await saveFares({ trainId, fares });
  return { trainId, routeId: route.id };
}

export async function textOf({ content }) {
  let text = "";
  for await (const chunk of content) text += chunk;
  return text;
}
