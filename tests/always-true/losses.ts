// Statement 6: data goes only by an act that first named the loss. The test keeps its own inventory, and compares.
import { InputError } from "@/lib/errors";
import * as api from "@/lib/server/operations";
import { rows } from "../support/database";
import { trainsNow } from "./world";

/** Every figure of history and every fare that a class has, by class, date and station pair, and the plans in force. */
export async function inventory() {
  const sales = await rows(
    `SELECT d."classId", d.date::text, o."stationId" AS origin, e."stationId" AS destination, p.count
     FROM current_demand d, unnest(origins, destinations, passengers) p (origin, destination, count), "RouteStop" o, "RouteStop" e
     WHERE (o."revisionId", o.position, e."revisionId", e.position) = (d."revisionId", p.origin, d."revisionId", p.destination) ORDER BY 1, 2, 3, 4, 5`,
  );
  const [history, hidden, fares, trains] = [[], [], [], await trainsNow()];
  for (const { id: trainId, stops, classes } of trains) {
    const calls = stops.map(({ station }) => station);
    const isSold = ({ origin, destination }) =>
      calls.includes(origin) && calls.indexOf(origin) < calls.indexOf(destination);
    for (const { id: classId, name } of classes) {
      history.push(...sales.filter((row) => row.classId === classId && row.count > 0 && isSold(row)));
      const isOffRoute = ({ origin, destination }) =>
        [origin, destination].some((station) => station && !calls.includes(station));
      hidden.push(...sales.filter((row) => row.classId === classId && isOffRoute(row)));
      const { tickets, fares: amounts } = await api.getFares({ trainId, class: name });
      tickets.forEach(({ from, to }, ticket) => {
        if (amounts[ticket])
          fares.push({
            classId,
            origin: calls[from],
            destination: calls[to],
            count: 1,
            fare: amounts[ticket],
          });
      });
    }
  }
  const plans = await rows(`SELECT id, date::text FROM "Plan" WHERE status = 'published' ORDER BY id`);
  return { trainIds: trains.map(({ id }) => id), history, hidden, fares, plans };
}

/** `merged` maps the id of a station that has just been merged to that of the one that stays. */
export function lossesBetween(before, after, today, merged = new Map()) {
  const keyOf = ({ classId, date, origin, destination }) =>
    [classId, date, ...[origin, destination].map((station) => merged.get(station) ?? station)].join();
  function gone(kind) {
    const left = new Set(after[kind].map(keyOf));
    return before[kind].reduce((total, row) => total + (left.has(keyOf(row)) ? 0 : row.count), 0);
  }
  const ended = before.plans.filter(
    ({ id, date }) => (date ?? today) >= today && !after.plans.some((plan) => plan.id === id),
  );
  return { passengers: gone("history"), fares: gone("fares"), plans: ended.length };
}

/** By class and date: the import that a day's figures are from, and the stops that its train has. */
async function layers() {
  const days = await rows(
    `SELECT d."classId", date::text, d."importId", r."revisionId" FROM current_demand d JOIN "TrainClass" c ON c.id = "classId"
     JOIN "Train" t ON t.id = "trainId" JOIN "Route" r ON r.id = "routeId"`,
  );
  return new Map(days.map((day) => [`${day.classId} ${day.date}`, day]));
}

/** The passengers of former stops, on the days that a newer import has replaced. */
function hiddenAndReplaced({ hidden }, before, after) {
  return hidden.reduce((total, { classId, date, count }) => {
    const [old, now] = [before, after].map((days) => days.get(`${classId} ${date}`));
    return total + (now?.importId > old.importId && now.revisionId === old.revisionId ? count : 0);
  }, 0);
}

/** The reservation system's tickets for coming departures whose train, class, date and stops all still exist. */
async function ticketsThatFit({ system, today }, merged = new Map()) {
  const trains = await trainsNow();
  return system.tickets.filter(({ trainId, className, date, origin, destination }) => {
    const train = trains.find(({ id }) => id === trainId);
    return (
      date >= today &&
      train?.classes.some(({ name, formerNames = [] }) => [name, ...formerNames].includes(className)) &&
      !train.calendar.exceptions.some((exception) => exception.date === date && !exception.runs) &&
      [origin, destination].every((id) =>
        train.stops.some(({ station }) => station === (merged.get(id) ?? id)),
      )
    );
  }).length;
}

/**
 * Makes an edit as a screen does: a dry run, then a try that accepts no loss, and then the edit itself. What was named beforehand
 * must be what is lost. `edit` takes the fields to add to its request.
 */
export async function confirmed(world, edit, merged) {
  const [before, days, fitting] = [await inventory(), await layers(), await ticketsThatFit(world)];
  const { effects, losses } = await edit({ dryRun: true });
  if (Object.values(losses).some(Boolean)) {
    const unasked = await edit({ acceptLosses: {} }).catch((error) =>
      error instanceof InputError ? error.details : Promise.reject(error),
    );
    expect(unasked).toMatchObject({ effects, losses });
  }
  expect(await inventory()).toEqual(before);
  const result = await edit({ acceptLosses: losses }).catch((error) =>
    Promise.reject(new Error(`The dry run passed, but: ${error.stack}`)),
  );
  expect(result).toMatchObject({ effects, losses });
  world.inventory = await inventory();
  const lost = lossesBetween(before, world.inventory, world.today, merged);
  lost.passengers += hiddenAndReplaced(before, days, await layers());
  expect(losses).toMatchObject(lost);
  expect(losses.tickets).toBeGreaterThanOrEqual(fitting - (await ticketsThatFit(world, merged)));
  return result;
}

/** After every step. Whatever has not gone through `confirmed` must have lost no history and no fare. */
export async function expectNothingLostUnasked(world) {
  const [before, after] = [world.inventory, await inventory()];
  world.inventory = after;
  if (!before) return;
  // Demand that was typed for a coming departure gives way to what it sold.
  const past = { ...before, history: before.history.filter(({ date }) => date < "2025-03-01") };
  expect(lossesBetween(past, after, world.today)).toMatchObject({ passengers: 0, fares: 0 });
}
