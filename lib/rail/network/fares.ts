import { entryOf } from "@/lib/collections";
import type { Stop, Ticket } from "./line";
import { nameKey } from "./name-key";
import { pairKey } from "./tickets";

/** A fare between two stations. A blank train or class means every one. */
export interface Fare {
  train: string;
  className: string;
  origin: string;
  destination: string;
  /** Null withdraws a fare that a wider entry would give. */
  amount: string | null;
}

/** Finds fares by train, class and pair, so that looking up one train's takes no longer among a million. */
export class FareTable {
  /** By train and class, then by origin, then by destination. */
  private readonly scopes = new Map<string, Map<string, Map<string, string | null>>>();

  /** Of entries for the same train, class and pair, the last holds. */
  constructor(fares: Iterable<Fare>) {
    const keys = new Map<string, string>();
    const keyOf = (name: string): string => entryOf(keys, name, () => nameKey(name));
    for (const { train, className, origin, destination, amount } of fares) {
      const scope = entryOf(
        this.scopes,
        pairKey(keyOf(train), keyOf(className)),
        () => new Map<string, Map<string, string | null>>(),
      );
      entryOf(scope, origin, () => new Map<string, string | null>()).set(destination, amount);
    }
  }

  /** Each ticket's fare. A train's own entry comes before a general one, and then a class's own, under its name or a former one. */
  byTicket(
    stops: readonly Stop[],
    tickets: readonly Ticket[],
    train: string,
    className: string,
    formerClassNames: readonly string[] = [],
  ): (string | null)[] {
    const scopes = [nameKey(train), ""].flatMap((trainKey) =>
      [className, ...formerClassNames.filter(Boolean), ""].flatMap(
        (name) => this.scopes.get(pairKey(trainKey, nameKey(name))) ?? [],
      ),
    );
    return tickets.map(({ from, to }) => {
      for (const scope of scopes) {
        const amount = scope.get(stops[from]!.station)?.get(stops[to]!.station);
        if (amount !== undefined) return amount;
      }
      return null;
    });
  }
}
