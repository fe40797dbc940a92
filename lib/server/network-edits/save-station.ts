import { randomUUID } from "node:crypto";
import type { z } from "zod";
import { fieldError, NotFoundError } from "@/lib/errors";
import { StationBook, stationLabel } from "@/lib/files/matching/station-book";
import { formerNamesBut } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import type { stationSchema } from "@/lib/schemas/network";
import { quoted } from "@/lib/text";
import type { Transaction } from "../db/database";
import { requireVersion } from "../effects/edit";
import { settleTrains } from "../in-force/settle";
import { codeColumns, loadStations, type StoredStation } from "../network/stations";
import { audit } from "../operation/audit";
import { trainsPlannedThrough } from "../stored-plans/find-plans";
import { lockForEdit } from "./lock-for-edit";
import { rebindStation } from "./rebind-station";

/** The other stations under the names that they have now. A former name is free for another station to take. */
export function othersThan(station: StoredStation | undefined, all: readonly StoredStation[]): StationBook {
  return new StationBook(
    all.filter((other) => other !== station).map((other) => ({ ...other, formerNames: [] })),
  );
}

export async function saveStation(
  tx: Transaction,
  {
    id: knownId,
    version,
    name,
    code,
    aliases,
    city,
  }: z.output<typeof stationSchema> & { id?: string; version?: number },
): Promise<{ id: string; version: number; notes: string[] }> {
  const { db } = tx;
  await lockForEdit(tx);
  const stations = await loadStations(tx);
  const before = stations.find(({ id }) => id === knownId);
  if (knownId && !before) throw new NotFoundError("station");
  if (before) requireVersion(`Station ${before.name}`, before.version, version);
  const others = othersThan(before, stations);
  const [codeOwner, namesake] = [code ? others.withCode(code) : undefined, others.find(name)[0]];
  if (codeOwner) throw fieldError("code", `${codeOwner.name} has this code`);
  if (namesake && !code)
    throw fieldError(
      "name",
      `This name already means ${stationLabel(namesake)}. Give a code to tell them apart, or merge the two`,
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
  const inUse = ["", name, code ?? "", ...aliases];
  for (const other of stations.filter((station) => station !== before && station.formerNames.length > 0)) {
    const formerNames = formerNamesBut(other.formerNames, inUse);
    if (formerNames.length === other.formerNames.length) continue;
    await rebindStation(tx, other, stations);
    await db.station.update({ where: { id: other.id }, data: { formerNames } });
  }
  const id = knownId ?? randomUUID();
  const formerNames = formerNamesBut(
    before ? [before.name, before.code ?? "", ...before.formerNames] : [],
    inUse,
  );
  // One spelling stands for a city, so that its stations are seen to belong together.
  const spelled =
    city &&
    (stations.find((other) => other !== before && nameKey(other.city ?? "") === nameKey(city))?.city ?? city);
  const data = {
    name,
    ...codeColumns(code),
    formerNames,
    city: spelled === "" ? null : spelled,
    importId: null,
  };
  await db.station.upsert({ where: { id }, create: { id, ...data }, update: data });
  await db.stationAlias.deleteMany({ where: { stationId: id, name: { notIn: aliases } } });
  await db.stationAlias.createMany({ data: added.map((alias) => ({ stationId: id, name: alias })) });
  if (isRenamed) await settleTrains(tx, await trainsPlannedThrough(tx, [id]), { repeats: true });
  return {
    ...(await db.station.findUniqueOrThrow({ where: { id } })),
    notes: isRenamed
      ? [
          `${stationLabel(before)} will be ${stationLabel({ name, code })} on every route. Files that use the old name still find it.`,
        ]
      : [],
  };
}
