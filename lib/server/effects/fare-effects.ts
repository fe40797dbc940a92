import { isDeepStrictEqual } from "node:util";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { counted } from "@/lib/text";
import { loadFares } from "../fares/fares";
import type { StoredTrain } from "../network/trains";
import { onBothSides, Tally, type Comparison, type Found } from "./comparison";

const layoutOf = (train: StoredTrain | undefined): unknown =>
  train && [train.revisionId, train.classes.map(({ id, name, formerNames }) => [id, name, formerNames])];

/** Counts the fares that classes really have, whether those are their train's own or for all trains. */
export async function fareEffects(comparison: Comparison): Promise<Found> {
  const { before, after, trains, hasMerges, carrierOf } = comparison;
  const [had, has] = (
    await onBothSides<{ trainId: number | null; rows: number }>(
      comparison,
      `SELECT "trainId", count(*)::int AS rows FROM "Fare" WHERE "trainId" IS NULL OR "trainId" = ANY($1) GROUP BY 1`,
    )
  ).map((counts) => new Map(counts.map(({ trainId, rows }) => [trainId, rows])));
  const [lost, changed] = [new Tally(), new Tally()];

  for (const { old, now } of trains.toSorted((a, b) => a.old.revisionId - b.old.revisionId)) {
    const owners = [null, old.id];
    const isAsBefore =
      !hasMerges &&
      owners.every((owner) => had!.get(owner) === has!.get(owner)) &&
      isDeepStrictEqual(layoutOf(old), layoutOf(now));
    if (isAsBefore || !owners.some((owner) => had!.has(owner))) continue;
    const tickets = ticketsOf(old.stops);
    for (const { id, name } of old.classes) {
      const kept = now?.classes.find((item) => item.id === id);
      const fares = kept ? await loadFares(after, now!, kept.name) : [];
      const counts = { lost: 0, changed: 0 };
      (await loadFares(before, old, name)).forEach((amount, ticket) => {
        const { from, to } = tickets[ticket]!;
        const fare = kept && fares[carrierOf(old, now!)(from, to)];
        if (amount !== null && fare !== amount) counts[fare ? "changed" : "lost"] += 1;
      });
      lost.add(counts.lost, old);
      changed.add(counts.changed, old);
    }
  }
  return {
    kind: "fares",
    lost: lost.total,
    losses: lost.tell((count, names) => `${counted(count, "fare")} of ${names} will go.`),
    changes: changed.tell(
      (count, names) =>
        `${counted(count, "fare")} of ${names} will ${hasMerges ? "give way to the other station's" : "change"}.`,
    ),
  };
}
