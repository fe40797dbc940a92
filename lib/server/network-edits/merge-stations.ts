import { z } from "zod";
import { unique } from "@/lib/collections";
import { fieldError, InputError, NotFoundError } from "@/lib/errors";
import { stationLabel } from "@/lib/files/matching/station-book";
import { formerNamesBut } from "@/lib/rail/network/former-names";
import type { Stop } from "@/lib/rail/network/line";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { savedStationResult } from "@/lib/schemas/results/edits";
import { counted, listedFew } from "@/lib/text";
import { passengersOf, ridesHeldAt } from "../bookings/tickets-held-at";
import { lockTrains, select, type Transaction } from "../db/database";
import { edit } from "../effects/edit";
import { settleTrains } from "../in-force/settle";
import { dropUnusedRevisions, loadRevisions } from "../network/revisions";
import { codeColumns, loadStations, type StoredStation } from "../network/stations";
import { audit } from "../operation/audit";
import { trainsPlannedThrough } from "../stored-plans/find-plans";
import { lockForEdit } from "./lock-for-edit";
import { mergeEntries } from "./merge-entries";
import { rebindStation } from "./rebind-station";
import { joinRepeatedCalls } from "./set-stops";

const NAMED = 3;

export const mergeStation = edit({
  summary:
    "Merge a station into another, with its history, fares, bookings, limits and plans. Its names and its id then mean the other. This cannot be undone",
  input: z.object({ id: z.uuid(), into: z.uuid("Choose a station").describe("The station that stays") }),
  result: savedStationResult,
  async run({ id, into }, tx) {
    await lockForEdit(tx);
    const notes = await mergeStations(tx, id, into);
    return { ...(await tx.db.station.findUniqueOrThrow({ where: { id: into } })), notes };
  },
});

/** Gives sentences on what it has done. The caller holds `lockForEdit`. */
export async function mergeStations(tx: Transaction, mergedId: string, intoId: string): Promise<string[]> {
  const stations = await loadStations(tx);
  const [merged, into] = [mergedId, intoId].map((id) => stations.find((station) => station.id === id));
  if (!merged || !into) throw new NotFoundError("station");
  if (merged === into) throw fieldError("into", "Choose another station than this one");
  const revisionIds = (await tx.db.routeStop.findMany({ where: { stationId: mergedId } })).map(
    ({ revisionId }) => revisionId,
  );
  const trainIds = await trainsOn(tx, revisionIds);
  await lockTrains(tx, trainIds);
  const onBoth = await trainsCallingAtBoth(tx, merged, into);
  await requireTicketsFollow(tx, merged, into);

  await rebindStation(tx, merged, stations);
  if (!into.code && merged.code) await rebindStation(tx, into, stations);
  await mergeEntries(tx, { merged: mergedId, into: intoId });
  await mergeStops(tx, mergedId, intoId, revisionIds);
  await takeOverNames(tx, merged, into);
  // Old stop lists have changed too, and no trigger sees that. This makes their trains' forecasts and standings fall due.
  await tx.sql.query(`UPDATE "TrainClass" SET name = name WHERE "trainId" = ANY($1)`, [trainIds]);
  await joinRepeatedCalls(tx, revisionIds);
  await dropUnusedRevisions(tx);
  const planned = await trainsPlannedThrough(tx, [intoId]);
  await settleTrains(
    tx,
    planned.filter((id) => trainIds.includes(id)),
    { repeats: true },
  );

  await audit(tx, "merged", `station ${merged.name} into ${into.name}`);
  return [
    `${stationLabel(merged)} will become part of ${stationLabel(into)} for good, with its history, fares, tickets, limits and plans${trainIds.length > 0 ? ` on ${counted(trainIds.length, "train")}` : ""}. Files that name it will find ${into.name}.`,
    ...(onBoth.length > 0
      ? [
          `${listedFew(onBoth, NAMED, "other train")} ${onBoth.length === 1 ? "calls" : "call"} at both, and will have one stop there. Their passengers add up, journeys between the two go, and a limit on either holds for both.`,
        ]
      : []),
  ];
}

/** The trains that have, or have had, these stop lists. */
async function trainsOn(tx: Transaction, revisionIds: readonly number[]): Promise<number[]> {
  const rows = await select<{ id: number }>(
    tx,
    `SELECT t.id FROM "Train" t JOIN "Route" r ON r.id = t."routeId" WHERE "revisionId" = ANY($1)
     UNION SELECT "trainId" FROM "TrainClass" WHERE id IN (
       SELECT "classId" FROM "Demand" WHERE "revisionId" = ANY($1)
       UNION SELECT "classId" FROM "BookingAccount" WHERE ("revisionId" || "formerRevisionIds") && $1)`,
    [revisionIds],
  );
  return rows.map(({ id }) => id);
}

function joinedStops(stops: readonly Stop[], merged: StoredStation, into: StoredStation): Stop[] {
  return withoutRepeatedCalls(
    stops.map((stop) => (stop.station === merged.id ? { ...stop, station: into.id } : stop)),
  );
}

/** With other stops between the two, the longer rides would count as shorter ones and their seats be sold again. */
function callsAtBothApart(stops: readonly Stop[], merged: StoredStation, into: StoredStation): boolean {
  const callsAt = (list: readonly Stop[], { id }: StoredStation): number =>
    list.filter(({ station }) => station === id).length;
  return (
    callsAt(joinedStops(stops, merged, into), into) > Math.max(callsAt(stops, merged), callsAt(stops, into))
  );
}

async function requireTicketsFollow(
  tx: Transaction,
  merged: StoredStation,
  into: StoredStation,
): Promise<void> {
  const ids = [merged.id, into.id];
  const held = await ridesHeldAt(tx, ids);
  const between = passengersOf(
    held.filter(({ stops, from, to }) => [from, to].every((end) => ids.includes(stops[end]!.station))),
  );
  const apart = passengersOf(held.filter(({ stops }) => callsAtBothApart(stops, merged, into)));
  const count = between || apart;
  if (count === 0) return;
  const stillHeld = `${count === 1 ? "is" : "are"} still held`;
  throw new InputError(
    `${counted(count, "ticket")} ${
      between > 0
        ? `between ${merged.name} and ${into.name} ${stillHeld}, and would lead nowhere`
        : `to or from ${merged.name} or ${into.name} ${stillHeld} from when a train called at both, and would lose part of their ride`
    }. Merge the stations once those are refunded or have travelled.`,
  );
}

/** Their names. */
async function trainsCallingAtBoth(
  tx: Transaction,
  merged: StoredStation,
  into: StoredStation,
): Promise<string[]> {
  const routes = await tx.db.route.findMany({
    where: { AND: [merged, into].map(({ id }) => ({ revision: { stops: { some: { stationId: id } } } })) },
    include: { trains: { select: { name: true }, orderBy: { name: "asc" } } },
  });
  const revisions = await loadRevisions(
    tx,
    routes.map(({ revisionId }) => revisionId),
  );
  for (const { name, revisionId, trains } of routes) {
    const stops = revisions.get(revisionId)!;
    const subject = `Route ${name}${
      trains.length > 0
        ? `, of train ${listedFew(
            trains.map((train) => train.name),
            NAMED,
          )},`
        : ""
    }`;
    if (callsAtBothApart(stops, merged, into))
      throw new InputError(
        `${subject} calls at both ${merged.name} and ${into.name} with other stops between, so they cannot be one station. Take one of them off it first.`,
      );
    if (stopFaults(joinedStops(stops, merged, into)).length > 0)
      throw new InputError(`${subject} would have no station pair left. Delete it first.`);
  }
  return routes.flatMap(({ trains }) => trains.map(({ name }) => name));
}

/** History and bookings name stops by their positions, so they follow without being rewritten. */
async function mergeStops(
  { sql }: Transaction,
  mergedId: string,
  intoId: string,
  revisionIds: readonly number[],
): Promise<void> {
  await sql.query("SET LOCAL railquota.merging = on");
  await sql.query(`UPDATE "RouteStop" SET "stationId" = $2 WHERE "stationId" = $1`, [mergedId, intoId]);
  // Such a list may now equal another, so it gets a hash that no list has.
  await sql.query(`UPDATE "RouteRevision" SET hash = 'merged ' || id WHERE id = ANY($1)`, [revisionIds]);
}

async function takeOverNames({ db }: Transaction, merged: StoredStation, into: StoredStation): Promise<void> {
  const code = into.code ?? merged.code;
  const aliases = formerNamesBut(merged.aliases, [into.name, code ?? "", ...into.aliases]);
  await db.stationMerge.updateMany({ where: { intoId: merged.id }, data: { intoId: into.id } });
  await db.stationMerge.create({ data: { id: merged.id, intoId: into.id } });
  await db.station.delete({ where: { id: merged.id } });
  await db.stationAlias.createMany({ data: aliases.map((name) => ({ stationId: into.id, name })) });
  const formerNames = formerNamesBut(
    unique([merged.name, merged.code ?? "", merged.id, ...into.formerNames, ...merged.formerNames]),
    ["", into.name, code ?? ""],
  );
  await db.station.update({
    where: { id: into.id },
    data: {
      ...codeColumns(code),
      ...(into.position ?? merged.position),
      formerNames,
      city: into.city ?? merged.city,
      importId: null,
    },
  });
}
