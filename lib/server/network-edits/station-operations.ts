import { randomUUID } from "node:crypto";
import { z } from "zod";
import { fieldError, InputError, NotFoundError } from "@/lib/errors";
import { StationBook, stationLabel } from "@/lib/files/matching/station-book";
import { nameKey } from "@/lib/rail/network/name-key";
import { dryRun, listing, pageOf, sortedBy } from "@/lib/schemas/common";
import { stationSchema } from "@/lib/schemas/network";
import { removalResult, textIdResult } from "@/lib/schemas/results/common";
import { stationsResult } from "@/lib/schemas/results/network";
import { compareNames, counted, listed, quoted } from "@/lib/text";
import { ticketsHeldAt } from "../bookings/tickets-held-at";
import { select, type Transaction } from "../db/database";
import { settleTrains } from "../in-force/settle";
import { codeColumns, loadStations } from "../network/stations";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { effect } from "../operation/removal";
import { trainsPlannedThrough } from "../stored-plans/find-plans";
import { lockForEdit } from "./lock-for-edit";
import { rebindStation } from "./rebind-station";

export const listStations = query({
  summary: "List stations",
  input: listing.extend(sortedBy("name", "code")),
  result: stationsResult,
  async run(input, tx) {
    const key = nameKey(input.search);
    const found = (await loadStations(tx)).filter(({ name, code, aliases }) =>
      [name, code ?? "", ...aliases].some((text) => nameKey(text).includes(key)),
    );
    const page = pageOf(
      found.sort((a, b) => compareNames(a.name, b.name)),
      input,
    );
    const uses = await select<{ id: string; routes: number }>(
      tx,
      `SELECT s."stationId" AS id, count(DISTINCT r.id)::int AS routes FROM "RouteStop" s JOIN "Route" r USING ("revisionId") WHERE s."stationId" = ANY($1) GROUP BY 1`,
      [page.items.map(({ id }) => id)],
    );
    return {
      ...page,
      items: page.items.map((station) => ({
        ...station,
        routes: uses.find(({ id }) => id === station.id)?.routes ?? 0,
      })),
    };
  },
});

export const createStation = command({
  summary: "Add a station",
  input: stationSchema,
  result: textIdResult,
  run: (station, tx) => saveStation(tx, station),
});

export const updateStation = command({
  summary: "Change a station",
  input: stationSchema.extend({ id: z.uuid() }),
  result: textIdResult,
  run: (station, tx) => saveStation(tx, station),
});

async function saveStation(
  tx: Transaction,
  { id: knownId, name, code, aliases }: z.output<typeof stationSchema> & { id?: string },
): Promise<{ id: string }> {
  await lockForEdit(tx);
  const stations = await loadStations(tx);
  const before = stations.find(({ id }) => id === knownId);
  if (knownId && !before) throw new NotFoundError("station");
  const others = new StationBook(stations.filter((station) => station !== before));
  const [codeOwner, namesake] = [code ? others.withCode(code) : undefined, others.find(name)[0]];
  if (codeOwner) throw fieldError("code", `${codeOwner.name} has this code`);
  if (namesake && !code)
    throw fieldError(
      "name",
      `This name already means ${stationLabel(namesake)}. Give a code to tell them apart`,
    );
  const added = [...new Map(aliases.map((alias) => [nameKey(alias), alias])).values()].filter(
    (alias) => !before?.aliases.includes(alias),
  );
  for (const alias of added) {
    const [owner] = others.find(alias);
    if (owner) throw fieldError("aliases", `${quoted(alias)} already means ${stationLabel(owner)}`);
  }

  await audit(tx, knownId ? "edited" : "added", `station ${name}`);
  const isRenamed = before !== undefined && (before.name !== name || before.code !== (code || null));
  if (isRenamed) await rebindStation(tx, before, stations);
  const id = knownId ?? randomUUID();
  const data = { name, ...codeColumns(code), importId: null };
  await tx.db.station.upsert({ where: { id }, create: { id, ...data }, update: data });
  await tx.db.stationAlias.deleteMany({ where: { stationId: id, name: { notIn: aliases } } });
  await tx.db.stationAlias.createMany({ data: added.map((alias) => ({ stationId: id, name: alias })) });
  if (isRenamed) await settleTrains(tx, await trainsPlannedThrough(tx, [id]), { repeats: true });
  return { id };
}

export const deleteStation = command({
  summary: "Delete a station that no route calls at",
  input: z.object({ id: z.uuid(), dryRun }),
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const { db } = tx;
    await lockForEdit(tx);
    const station = await db.station.findUnique({ where: { id }, include: { _count: true } });
    if (!station) throw new NotFoundError("station");
    const revision = { stops: { some: { stationId: id } } };
    const routes = await db.route.findMany({ where: { revision }, select: { name: true } });
    if (routes.length > 0) {
      throw new InputError(
        `${station.name} is on ${counted(routes.length, "route")}, such as ${listed(routes.slice(0, 3).map(({ name }) => name))}. Take it off them first.`,
      );
    }
    const held = await ticketsHeldAt(tx, id);
    // Their refunds could no longer name it.
    if (held > 0)
      throw new InputError(
        `${counted(held, "ticket")} to or from ${station.name} ${held === 1 ? "is" : "are"} still held. Delete it once those are refunded or have travelled.`,
      );
    const { aliases, faresFrom, faresTo } = station._count;
    const effects = [
      ...effect(aliases, "alias", "aliases", "will be deleted."),
      ...effect(faresFrom + faresTo, "fare", "fares", "to or from it will be deleted."),
      ...effect(
        await db.demand.count({ where: { revision } }),
        "day",
        "days",
        "of past demand will lose the station pairs to and from it.",
      ),
    ];
    if (dryRun) return { effects };
    await db.station.delete({ where: { id } });
    await audit(tx, "deleted", `station ${station.name}`);
    return { effects };
  },
});
