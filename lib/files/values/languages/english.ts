import type { Language } from "./language";

export const ENGLISH: Language = {
  locale: "en",
  headers: {
    train: "train, trains, trip, service",
    date: "date, day, travel date, date travel, service date, departure date, date departure, journey date, date journey, run date, operating date, operating day, trip date, train date",
    class: "class, cabin, seat class, travel class, coach class, class travel, seat type",
    origin:
      "origin, origins, from, orig, o, source, src, departure, departing, start, entry, boarding, board, boarding point",
    destination:
      "destination, destinations, to, dest, d, dst, arrival, arriving, end, exit, alighting, alight, alighting point, reservation upto, reservation up to",
    passengers:
      "passengers, passenger, pax, demand, ridership, riders, trips, journeys, count, quantity, qty, tickets, tickets sold, seats sold, sold, sales, bookings, volume, travellers, travelers, passenger count, trip count, ticket count",
    sold_out: "sold out, soldout, is sold out",
    waitlisted: "waitlisted, waitlist, wait list, waiting list, wl",
    status:
      "status, type, transaction, transaction type, ticket status, action, operation, kind, event, refund, refunds, cancellations, is refund, refunded, cancelled, canceled",
    fare: "fare, fares, price, ticket price, amount, amount paid, paid, cost, tariff",
    bucket: "bucket, buckets, fare bucket, price bucket, fare type, fare family, price band",
    share: "share, demand share, share demand",
    price: "price, price share, fare share, share fare",
    lead: "lead",
    sequence: "sequence, seq, order, position, index",
    alias: "alias, aliases, alt, alternative, alternate, other, old, aka, also known as, synonym, variant",
    km: "km, distance, kilometres, kilometers, distance km, chainage, cumulative km, miles, mileage, distance miles, distance mi, distance m",
    seats: "seats, capacity, seat capacity, seat count, berths",
    boarding: "boarding, board, pickup, pick up, pickup type, can board, boarding point",
    alighting:
      "alighting, alight, dropoff, drop off, drop off type, set down, can alight, alighting point, reservation upto, reservation up to",
    booking_date:
      "booking date, booked, booked at, booked on, sale date, date sale, sold at, sold on, purchase date, issue date, transaction date, order date, created at",
    ticket_id:
      "ticket, booking, booking reference, booking ref, reference, ref, pnr, order, transaction, sale",
    time: "time, hour, hr, departure time, arrival time",
    line: "line, route, pattern, direction",
    coach: "coach, car, carriage",
    other_number: "seat, age, year, month, week, weekday, quota",
  },
  words: {
    station: "station, stations, stn, stop, stops, halt",
    name: "name",
    code: "code, id, uic, crs, nlc, abbreviation",
    filler: "of, the, no, nr, num, number, n, nb, total",
    year: "year, yr",
    month: "month",
    day: "day, day of month, date",
    rangeStart: "start date, from date, date from, valid from, first date, first day, from, start, first",
    rangeEnd: "end date, to date, date to, valid to, valid until, last date, last day, to, until, end, last",
    pair: "od, o d, pair, flow, relation, journey, route, market",
    units: "units, units sold",
    vagueCounts: "sales, sold, volume, tickets, bookings, passenger",
    money: "revenue, turnover, income, takings, value, yield",
    measures: "load, factor, share, percent, occupancy, tax, fee, discount, duration, minutes, weight, rank",
    details:
      "channel, operator, carrier, gender, sex, age, payment, agent, agency, office, note, notes, comment, comments, remark, remarks, customer, currency, country, nationality, purpose, discount, railcard, card, quota, product, ticket, fare, passenger, seat, hour, time, period, band, id, updated, modified, exported, printed, arrival, return, birth",
    classNames:
      "first, second, third, 1st, 2nd, 3rd, standard, business, economy, premium, sleeper, couchette, chair, executive, 1a, 2a, 3a, 3e, sl, cc, ec, 2s",
    travellers:
      "adult, adults, child, children, senior, seniors, student, students, youth, youths, concession, concessions",
    channels: "web, online, app, mobile, counter, machine, kiosk, phone, agent",
    upper: "upper, above, top",
    lower: "lower, below, bottom",
    yes: "yes, y, true, t, 1, 1.0",
    no: "no, n, false, f, 0, 0.0",
    sale: "sale, sales, sold, s, purchase, purchased, booking, booked, issue, issued, paid, confirmed, valid, used, normal, ok, active, completed",
    refund: "refund, refunds, r, cancellation, cancellations, reversal",
    cancelled: "refunded, cancel, cancelled, canceled, void, voided",
    total: "total, totals, entries, exits, all stations, all origins, all destinations",
    totalQualifiers: "grand, sub, overall, row, column",
    sum: "sum",
    all: "all, tot",
    currency: "Rs, Rp, kr, Kč, Ft, RM, euro, euros",
    dateFiller: "of",
  },
};
