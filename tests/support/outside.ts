// What stands outside RailQuota: a reservation system and a poller. They use none of its code.
import Papa from "papaparse";

export const csvRows = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
const pairOf = ({ origin, destination, bucket }) => `${origin}>${destination}${bucket ? `>${bucket}` : ""}`;
/** The rows of one nest share a name, and any other row has its own. */
const nestOf = (row) => ({
  nest: pairOf(row.nest ? { ...row, bucket: "" } : row),
  place: Number(row.nest ?? 0),
});

/** The selling rule, word for word. `requests` are [pair, day], and the result is the sales by pair. */
export function sellOutside({ tickets, seatsOnSale, caps, releaseDate }, requests) {
  const sales = new Map(tickets.map(({ pair, sold }) => [pair, sold]));
  for (const [pair, day] of requests) {
    const ticket = tickets.find((other) => other.pair === pair);
    const counting = (other) => sales.get(other) + Number(other === pair);
    const total = (values) => values.reduce((a, b) => a + b, 0);
    const quotaOf = ({ quota }) => (releaseDate && day >= releaseDate ? 0 : quota);
    const rowsOf = (nest) => tickets.filter((other) => other.nest === nest);
    const salesFrom = (nest, place) =>
      total(
        rowsOf(nest)
          .filter((other) => other.place >= place)
          .map((other) => counting(other.pair)),
      );
    const quotasAbove = (nest, place) =>
      total(
        rowsOf(nest)
          .filter((other) => other.place < place)
          .map(quotaOf),
      );
    const held = (nest) =>
      Math.max(
        quotasAbove(nest, Infinity),
        ...rowsOf(nest).map(({ place }) => quotasAbove(nest, place) + salesFrom(nest, place)),
      );
    const nestsOn = (segment) => [
      ...new Set(tickets.filter(({ segments }) => segments.includes(segment)).map(({ nest }) => nest)),
    ];
    const isAccepted =
      rowsOf(ticket.nest).every(
        ({ nest, place, ceiling }) => place > ticket.place || salesFrom(nest, place) <= ceiling,
      ) &&
      caps.every(({ cap, pairs }) => !pairs.includes(pair) || total(pairs.map(counting)) <= cap) &&
      ticket.segments.every((segment) => total(nestsOn(segment).map(held)) <= seatsOnSale[segment]);
    if (isAccepted) sales.set(pair, counting(pair));
  }
  return [...sales.values()];
}

const between = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);

/** One departure's controls from the rows of its three files. */
export function controlsFromFiles(quotas, pool, caps) {
  return {
    tickets: quotas.map((row) => ({
      pair: pairOf(row),
      ...nestOf(row),
      quota: Number(row.quota),
      sold: Number(row.sold),
      ceiling: (row.ceiling ?? "") === "" ? Infinity : Number(row.ceiling),
      segments: between(
        pool.findIndex(({ from }) => from === row.origin),
        pool.findIndex(({ to }) => to === row.destination),
      ),
    })),
    seatsOnSale: pool.map((row) => Number(row.seats_on_sale)),
    caps: [...new Set(caps.map(({ group }) => group))].map((group) => {
      const rows = caps.filter((row) => row.group === group);
      return { cap: Number(rows[0].cap), pairs: rows.map(pairOf) };
    }),
    releaseDate: quotas[0].release_date,
  };
}

export function controlsFromFeed({ quotas, pool, caps, releaseDate }) {
  return {
    tickets: quotas.map((row) => ({
      ...row,
      pair: pairOf(row),
      ...nestOf(row),
      ceiling: row.ceiling ?? Infinity,
      segments: between(row.firstSegment, row.lastSegment),
    })),
    seatsOnSale: pool.map(({ seatsOnSale }) => seatsOnSale),
    caps: caps.map(({ cap, tickets }) => ({ cap, pairs: tickets.map(pairOf) })),
    releaseDate,
  };
}

/** A poller as release 0.1.0 described one: a later item for a train, class and date replaces an earlier. */
export function oldPoller(listPublications) {
  const held = new Map();
  let after = 0;
  return {
    held,
    /** Gives the new items. */
    async poll() {
      const items = [];
      for (let page = { hasMore: true }; page.hasMore; after = page.next) {
        page = await listPublications({ after, limit: 5 });
        items.push(...page.items);
      }
      for (const item of items) held.set([item.train, item.class, item.date].join("|"), item);
      return items;
    },
    on(train, date, className = "") {
      const item =
        held.get([train, className, date].join("|")) ?? held.get([train, className, null].join("|"));
      return (
        item && { quotas: item.quotas.map(({ quota }) => quota), pool: item.pool.map(({ seats }) => seats) }
      );
    },
  };
}
