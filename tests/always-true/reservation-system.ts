// A reservation system that follows the feed and sells. It shares no code with RailQuota.
import { controlsFromFeed, sellOutside } from "../support/outside";

const total = (values) => values.reduce((a, b) => a + b, 0);

export class ReservationSystem {
  /** One for each passenger: { trainId, className, date, origin, destination, bucket, reference }, with stations by id. */
  tickets = [];
  items = new Map();
  after = 0;
  references = 0;

  constructor(listPublications) {
    this.listPublications = listPublications;
  }

  /** Gives the new items. */
  async poll() {
    const fresh = [];
    for (let page = { hasMore: true }; page.hasMore; this.after = page.next) {
      page = await this.listPublications({ after: this.after });
      fresh.push(...page.items);
    }
    for (const item of fresh) this.items.set(`${item.classId} ${item.date}`, item);
    return fresh;
  }

  /** After a restore from backup. */
  forgetFeed() {
    this.items.clear();
    this.after = 0;
  }

  itemFor(classId, date) {
    return this.items.get(`${classId} ${date}`) ?? this.items.get(`${classId} null`);
  }

  ticketsOf(trainId, date, className) {
    return this.tickets.filter(
      (ticket) =>
        ticket.trainId === trainId &&
        ticket.date === date &&
        ticket.className === (className ?? ticket.className),
    );
  }

  /** By the item's rows. A ticket whose bucket is not among them counts in its pair's first row. */
  salesUnder({ quotas: rows }, tickets) {
    const sales = rows.map(() => 0);
    for (const { origin, destination, bucket } of tickets) {
      const ofPair = rows.filter((row) => row.originId === origin && row.destinationId === destination);
      if (ofPair.length > 0)
        sales[rows.indexOf(ofPair.find((row) => row.bucket === bucket) ?? ofPair[0])] += 1;
    }
    return sales;
  }

  /** The controls on a day, with the lapse applied, whether or not RailQuota has been running. */
  controlsOn(item, date, day, tickets) {
    const controls = controlsFromFeed(item);
    const sales = this.salesUnder(item, tickets);
    const hasLapsed = item.lapseDate !== null && day >= item.lapseDate;
    controls.tickets.forEach((ticket, row) => {
      ticket.sold = sales[row];
      if (hasLapsed) ticket.ceiling = ticket.ceilingAfterLapse ?? Infinity;
    });
    if (item.releaseDays !== null)
      controls.releaseDate = new Date(Date.parse(date) - item.releaseDays * 86_400_000)
        .toISOString()
        .slice(0, 10);
    return controls;
  }

  /** Asks for some of an item's rows, and gives the tickets that the selling rule allows. */
  sell(item, departure, day, rows) {
    const controls = this.controlsOn(
      item,
      departure.date,
      day,
      this.ticketsOf(departure.trainId, departure.date, departure.className),
    );
    const after = sellOutside(
      controls,
      rows.map((row) => [controls.tickets[row].pair, day]),
    );
    return after.flatMap((sold, row) => {
      const { originId: origin, destinationId: destination, bucket, sold: before } = controls.tickets[row];
      return this.issue({ ...departure, origin, destination, bucket }, sold - before);
    });
  }

  /** With no regard for any control, as for a group. */
  issue(ticket, count) {
    const issued = Array.from({ length: count }, () => ({ ...ticket, reference: `R${++this.references}` }));
    this.tickets.push(...issued);
    return issued;
  }

  refund(tickets) {
    this.tickets = this.tickets.filter((ticket) => !tickets.includes(ticket));
  }
}

/** By segment, an amount of each of an item's rows. */
export function loadsUnder({ quotas: rows, pool }, amounts) {
  return pool.map((_, segment) =>
    total(
      rows.map((row, place) =>
        row.firstSegment <= segment && segment <= row.lastSegment ? amounts[place] : 0,
      ),
    ),
  );
}
