import { entryOf } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { counted, listedFew, quoted } from "@/lib/text";
import { isInBucket, pairsIn } from "../network/buckets";
import { pairName, ticketName, type Stop, type Ticket } from "../network/line";
import { stationFinder } from "../network/station-refs";
import { pairKey, stationPair } from "../network/tickets";
import type { TicketLimit } from "../policy/limits";
import type { SoldTickets } from "../policy/sold-tickets";
import type { LimitedTicket } from "./applied-limits";

type Bounds = Omit<LimitedTicket, "ticket">;

/** The limits on all the buckets of one pair together. */
export interface LimitedPair extends Bounds {
  members: number[];
}

/** Joins the entries that name the same ticket, bucket or pair of several buckets, and notes those that name none. */
export function limitedTickets(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  entries: readonly (TicketLimit & Partial<SoldTickets>)[],
  notes: string[],
): { own: LimitedTicket[]; ofPairs: LimitedPair[] } {
  if (entries.length === 0) return { own: [], ofPairs: [] };
  const find = stationFinder(stops);
  const byPair = new Map(
    pairsIn(tickets).map((members) => [stationPair(stops, tickets[members[0]!]!), members]),
  );
  const [own, ofPairs] = [new Map<number, LimitedTicket>(), new Map<number[], LimitedPair>()];
  const strays: string[] = [];
  for (const entry of entries) {
    const { origin, destination, bucket } = entry;
    const pair = byPair.get(pairKey(find(origin) ?? "", find(destination) ?? "")) ?? [];
    const members =
      bucket === undefined ? pair : pair.filter((ticket) => isInBucket(tickets[ticket]!, bucket));
    const [ticket] = members;
    if (ticket === undefined) {
      strays.push(
        `${quoted(origin)} → ${quoted(destination)}${bucket === undefined ? "" : ` in ${quoted(bucket)}`}`,
      );
      continue;
    }
    if (members.length === 1)
      addTo(
        entryOf(own, ticket, (): LimitedTicket => ({ ticket })),
        entry,
        ticketName(stops, tickets[ticket]!),
      );
    else
      addTo(
        entryOf(ofPairs, members, (): LimitedPair => ({ members })),
        entry,
        pairName(stops, tickets[ticket]!),
      );
  }
  if (strays.length > 0)
    notes.push(
      `Left out ${counted(strays.length, "limit")} on station pairs that this train does not sell: ${listedFew(strays, 5)}.`,
    );
  return { own: [...own.values()].sort((a, b) => a.ticket - b.ticket), ofPairs: [...ofPairs.values()] };
}

function addTo(limit: Bounds, { min, max, pin, closed, sold }: Bounds, name: string): void {
  if (pin !== undefined && limit.pin !== undefined && pin !== limit.pin) {
    const gap = counted(Math.abs(pin - limit.pin), "seat");
    throw new InputError(`${name} is pinned at both ${limit.pin} and ${pin}, which differ by ${gap}.`);
  }
  if (pin !== undefined) limit.pin = pin;
  if (max !== undefined) limit.max = Math.min(max, limit.max ?? max);
  if (min) limit.min = Math.max(min, limit.min ?? 0);
  if (sold) limit.sold = Math.max(sold, limit.sold ?? 0);
  if (closed) limit.closed = true;
}
