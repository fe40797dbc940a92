import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { refreshFleetPart } from "@/lib/server/fleet/refresh-fleet";
import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { refreshNetworkPart } from "@/lib/server/railway/pending-standings";
import { planPart } from "@/lib/server/runs/plan-part";
import { rows } from "./database";
import { stopsNamed, textOf } from "./network";
import { csvRows } from "./outside";

export async function publish(id) {
  const { version, inForce } = await api.getPlan({ id });
  await api.publishPlan({ id, version, inForce });
  return id;
}

export const publishNew = async (plan) => publish((await api.createPlan({ rule: "cp", ...plan })).id);

export async function work() {
  for (const { id } of await rows(`SELECT id FROM "Job" WHERE status = 'queued'`))
    await runJob(id, { plan: planPart, outlook: refreshFleetPart, network: refreshNetworkPart });
}

/** Makes a run, and gives it with its review. */
export async function makeRun(request) {
  const { id } = await api.startRun(request);
  await work();
  return api.getRun({ id });
}

export async function publishedRun(request) {
  const run = await makeRun({ rule: "cp", ...request });
  await api.publishRun({ id: run.id });
  return run;
}

export const exported = async (request = {}) => csvRows(await textOf(await api.exportPlans(request)));
export const exportedQuotas = async (request) => (await exported(request)).map(({ quota }) => Number(quota));

/** Changes only the fields given. */
export async function editTrain(id, changes) {
  await api.updateTrain({ ...(await api.getTrain({ id })), ...changes });
}

export const cancelling = (...dates) => ({
  calendar: { ...EVERY_DAY, exceptions: dates.map((date) => ({ date, runs: false })) },
});

export async function renameStation(name, changes) {
  await api.updateStation({ ...(await api.listStations({ search: name })).items[0], ...changes });
}

/** A–B–C with 100 seats. Under `cp`, its quotas are [60, 40, 53], and 7 seats of B–C are left. */
export async function addSmallTrain(name = "T", { seats = 100, classes = [""], demand = [90, 60, 53] } = {}) {
  const route = await api.createRoute({ name, stops: stopsNamed("Aston Bourne Carlton") });
  const { id: trainId } = await api.createTrain({
    name,
    routeId: route.id,
    classes: classes.map((className) => ({ name: className, seats: [seats] })),
  });
  for (const className of classes) await api.saveDemand({ trainId, class: className, passengers: demand });
  return { trainId, routeId: route.id };
}
