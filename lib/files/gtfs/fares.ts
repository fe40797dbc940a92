import { entryOf, groupBy, unique } from "@/lib/collections";
import { InputError, questionError } from "@/lib/errors";
import type { Fare } from "@/lib/rail/network/fares";
import type { Stop } from "@/lib/rail/network/line";
import { MONEY, normalMoney } from "@/lib/rail/network/money";
import { pairKey, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { listed, quoted } from "@/lib/text";
import { NO_FARES } from "../read-options";
import type { Agency } from "./agencies";
import { numberIn, type Feed } from "./feed";

export interface ZonedTrain {
  name: string;
  agency: Agency;
  routeId: string;
  stops: Stop[];
  zones: string[];
}

interface Price {
  amount: string;
  currency: string;
  /** Blank for any. */
  agency: string;
}

/** The rules of one fare that share a route, origin and destination. Blank stands for any. */
interface FareRule extends Price {
  route: string;
  origin: string;
  destination: string;
  contains: string[];
}

async function readRules(feed: Feed): Promise<FareRule[]> {
  const prices = new Map<string, Price>();
  await feed.read("fare_attributes.txt", ["fare_id", "price"], (row, line) => {
    const amount = numberIn(row, "price").toFixed(4);
    if (!MONEY.test(amount))
      throw new InputError(`line ${line}, column price: ${quoted(row("price"))} is not a price`);
    prices.set(row("fare_id"), {
      amount: normalMoney(amount),
      currency: row("currency_type").toUpperCase(),
      agency: row("agency_id"),
    });
  });
  const rules = new Map<string, FareRule>();
  await feed.read("fare_rules.txt", ["fare_id"], (row) => {
    const [price, route, origin, destination] = [
      prices.get(row("fare_id")),
      row("route_id"),
      row("origin_id"),
      row("destination_id"),
    ];
    if (!price) return;
    const rule = entryOf(rules, [row("fare_id"), route, origin, destination].join("\t"), () => ({
      ...price,
      route,
      origin,
      destination,
      contains: [],
    }));
    if (row("contains_id")) rule.contains.push(row("contains_id"));
  });
  // An agency with no rules has flat fares.
  const ruled = new Set([...rules.values()].map(({ agency }) => agency));
  const flat = [...prices.values()].filter(
    ({ agency }) => !ruled.has(agency) && (agency !== "" || ruled.size === 0),
  );
  return [
    ...rules.values(),
    ...flat.map((price) => ({ ...price, route: "", origin: "", destination: "", contains: [] })),
  ];
}

/**
 * The cheapest fare of its own agency that applies to each ticket, all in one currency. One on which all trains agree is
 * given once, for all, unless both its stations are `shared` with another agency.
 */
export async function readFeedFares(
  feed: Feed,
  trains: ZonedTrain[],
  shared: ReadonlySet<string>,
  wantedCurrency?: string,
): Promise<{ fares: Fare[]; currency: string }> {
  const wanted = wantedCurrency?.toUpperCase();
  const all = wanted === NO_FARES.toUpperCase() ? [] : await readRules(feed);
  if (all.length === 0) return { fares: [], currency: "" };
  const kept = all.filter(({ currency }) => wanted === undefined || [wanted, ""].includes(currency));
  if (kept.length === 0)
    throw new InputError(
      `fare_attributes.txt has no fare in ${quoted(wanted!)}, only in ${listed(unique(all.map(({ currency }) => currency)))}`,
    );
  if (kept.length < all.length) feed.notes.add(`Fares in other currencies than ${wanted} were left out.`);
  const rules = groupBy(kept, ({ origin, destination }) => pairKey(origin, destination));
  const currencies = new Set<string>();

  function cheapest({ routeId, agency }: ZonedTrain, zones: string[]): string | null {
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
    const own = fitting.filter((rule) => agency.id === "" || rule.agency === agency.id);
    const offered = own.length > 0 ? own : fitting.filter((rule) => rule.agency === "");
    for (const { currency } of offered) if (currency) currencies.add(currency);
    return offered.sort((a, b) => Number(a.amount) - Number(b.amount))[0]?.amount ?? null;
  }

  const offers = new Map<
    string,
    { origin: string; destination: string; amount: string | null; trains: ZonedTrain[] }[]
  >();
  for (const alike of groupBy(trains, ({ routeId, stops, zones }) =>
    JSON.stringify([routeId, stops, zones]),
  ).values()) {
    const { stops, zones } = alike[0]!;
    for (const ticket of ticketsOf(stops)) {
      const amount = cheapest(alike[0]!, zones.slice(ticket.from, ticket.to + 1));
      entryOf(offers, stationPair(stops, ticket), () => []).push({
        origin: stops[ticket.from]!.station,
        destination: stops[ticket.to]!.station,
        amount,
        trains: alike,
      });
    }
  }
  if (currencies.size > 1) throw currencyError([...currencies].sort());
  const fares = [...offers.values()].flatMap((pairOffers) => {
    const { origin, destination } = pairOffers[0]!;
    const isAgreed =
      !(shared.has(origin) && shared.has(destination)) &&
      pairOffers.every(({ amount }) => amount === pairOffers[0]!.amount);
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
  return { fares, currency: [...currencies][0] ?? "" };
}

function currencyError(currencies: string[]): InputError {
  return questionError({
    text: `The chosen trains have fares in ${listed(currencies)}, which cannot be compared or added up. Which are to be taken?`,
    flag: `--fare-currency ${[...currencies, NO_FARES].join("|")}`,
    choices: [
      ...currencies.map((currency) => ({
        label: `Those in ${currency}`,
        options: { fareCurrency: currency },
      })),
      { label: "No fares", options: { fareCurrency: NO_FARES } },
    ],
  });
}
