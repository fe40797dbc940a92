import { entryOf, groupBy, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Fare } from "@/lib/rail/network/fares";
import type { Stop } from "@/lib/rail/network/line";
import { MONEY, normalMoney } from "@/lib/rail/network/money";
import { pairKey, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { quoted } from "@/lib/text";
import { numberIn, type Feed } from "./feed";

export interface ZonedTrain {
  name: string;
  routeId: string;
  stops: Stop[];
  zones: string[];
}

/** The rules of one fare that share a route, origin and destination. Blank stands for any. */
interface FareRule {
  amount: string;
  route: string;
  origin: string;
  destination: string;
  contains: string[];
}

async function readRules(feed: Feed): Promise<FareRule[]> {
  const prices = new Map<string, string>();
  await feed.read("fare_attributes.txt", ["fare_id", "price"], (row, line) => {
    const amount = numberIn(row, "price").toFixed(4);
    if (!MONEY.test(amount))
      throw new InputError(`line ${line}, column price: ${quoted(row("price"))} is not a price`);
    prices.set(row("fare_id"), normalMoney(amount));
  });
  const rules = new Map<string, FareRule>();
  await feed.read("fare_rules.txt", ["fare_id"], (row) => {
    const [amount, route, origin, destination] = [
      prices.get(row("fare_id")),
      row("route_id"),
      row("origin_id"),
      row("destination_id"),
    ];
    if (amount === undefined) return;
    const rule = entryOf(rules, [row("fare_id"), route, origin, destination].join("\t"), () => ({
      amount,
      route,
      origin,
      destination,
      contains: [],
    }));
    if (row("contains_id")) rule.contains.push(row("contains_id"));
  });
  if (rules.size > 0) return [...rules.values()];
  return [...prices.values()].map((amount) => ({
    amount,
    route: "",
    origin: "",
    destination: "",
    contains: [],
  }));
}

/** The cheapest fare that applies to each ticket. One on which all trains agree is given once, for all. */
export async function readFeedFares(feed: Feed, trains: ZonedTrain[]): Promise<Fare[]> {
  const rules = groupBy(await readRules(feed), ({ origin, destination }) => pairKey(origin, destination));
  if (rules.size === 0) return [];

  function cheapest(routeId: string, zones: string[]): string | null {
    const keys = [zones[0]!, ""].flatMap((origin) =>
      [zones.at(-1)!, ""].map((destination) => pairKey(origin, destination)),
    );
    const passes = (contains: string[]): boolean =>
      unique(contains).sort().join("\t") === unique(zones.filter(Boolean)).sort().join("\t");
    const fitting = keys
      .flatMap((key) => rules.get(key) ?? [])
      .filter(
        ({ route, contains }) => [routeId, ""].includes(route) && (contains.length === 0 || passes(contains)),
      );
    return fitting.sort((a, b) => Number(a.amount) - Number(b.amount))[0]?.amount ?? null;
  }

  const offers = new Map<
    string,
    { origin: string; destination: string; amount: string | null; trains: ZonedTrain[] }[]
  >();
  for (const alike of groupBy(trains, ({ routeId, stops, zones }) =>
    JSON.stringify([routeId, stops, zones]),
  ).values()) {
    const { routeId, stops, zones } = alike[0]!;
    for (const ticket of ticketsOf(stops)) {
      const amount = cheapest(routeId, zones.slice(ticket.from, ticket.to + 1));
      entryOf(offers, stationPair(stops, ticket), () => []).push({
        origin: stops[ticket.from]!.station,
        destination: stops[ticket.to]!.station,
        amount,
        trains: alike,
      });
    }
  }
  return [...offers.values()].flatMap((pairOffers) => {
    const isAgreed = pairOffers.every(({ amount }) => amount === pairOffers[0]!.amount);
    return (isAgreed ? pairOffers.slice(0, 1) : pairOffers).flatMap(({ trains: selling, ...fare }) =>
      fare.amount === null
        ? []
        : (isAgreed ? [""] : selling.map(({ name }) => name)).map((train) => ({
            ...fare,
            train,
            className: "",
          })),
    );
  });
}
