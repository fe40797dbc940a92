/** The kinds of table, in the order in which several files load: each can refer to those before it. */
export const TABLE_KINDS = [
  "stops",
  "stations",
  "coaches",
  "seats",
  "demand",
  "bookings",
  "fares",
  "buckets",
] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

export const FIELD_LABELS = {
  train: "Train",
  date: "Date",
  class: "Class",
  origin: "Origin",
  origin_code: "Origin code",
  destination: "Destination",
  destination_code: "Destination code",
  passengers: "Passengers",
  sold_out: "Sold out",
  waitlisted: "Waitlisted",
  booking_date: "Booking date",
  status: "Sale or refund",
  reference: "Reference",
  fare: "Fare",
  bucket: "Bucket",
  share: "Share of demand",
  price: "Share of the fare",
  lead: "Lead",
  sequence: "Sequence",
  station: "Station",
  code: "Code",
  alias: "Alias",
  km: "Distance (km)",
  coach: "Coach",
  seats: "Seats",
  boarding: "Boarding",
  alighting: "Alighting",
  arrival: "Arrival time",
  departure: "Departure time",
  day: "Day of the journey",
} as const;

export type Field = keyof typeof FIELD_LABELS;
export const FIELDS = Object.keys(FIELD_LABELS) as Field[];

interface TableShape {
  fields: Field[];
  required: Field[];
  /** What the cells of a matrix hold. */
  value?: Field;
}

const PAIR: Field[] = ["origin", "origin_code", "destination", "destination_code"];

export const TABLES: Record<TableKind, TableShape> = {
  stops: {
    fields: [
      "train",
      "sequence",
      "station",
      "code",
      "km",
      "class",
      "seats",
      "boarding",
      "alighting",
      "arrival",
      "departure",
      "day",
    ],
    required: ["station"],
  },
  stations: { fields: ["station", "code", "alias"], required: ["station"] },
  // The origin and the destination are where a coach joins and leaves.
  coaches: { fields: ["train", "class", "coach", "seats", ...PAIR], required: ["coach", "seats"] },
  seats: { fields: ["train", "date", "class", "seats"], required: ["seats"], value: "seats" },
  demand: {
    // In raw sales, a negative fare marks a refund.
    fields: [
      "train",
      "date",
      "class",
      ...PAIR,
      "passengers",
      "sold_out",
      "waitlisted",
      "booking_date",
      "status",
      "fare",
    ],
    required: ["origin", "destination", "passengers"],
    value: "passengers",
  },
  bookings: {
    fields: [
      "train",
      "date",
      "class",
      ...PAIR,
      "passengers",
      "waitlisted",
      "booking_date",
      "status",
      "fare",
      "reference",
      "bucket",
    ],
    required: ["origin", "destination", "passengers"],
    value: "passengers",
  },
  fares: {
    fields: ["train", "class", ...PAIR, "fare"],
    required: ["origin", "destination", "fare"],
    value: "fare",
  },
  buckets: {
    fields: ["train", "class", ...PAIR, "bucket", "share", "price", "lead"],
    required: ["bucket", "share"],
  },
};

/** What a column cannot be full of and still be a field, whatever its header suggests. */
export const IMPOSSIBLE_CONTENT: Partial<Record<Field, string[]>> = {
  origin: ["date", "time"],
  destination: ["date", "time"],
  train: ["date"],
  date: ["text", "time"],
  booking_date: ["text", "time"],
  passengers: ["text", "date", "time"],
  fare: ["text", "date", "time"],
  seats: ["text", "date", "time"],
  km: ["date", "time"],
  sequence: ["text", "date", "time"],
  boarding: ["date", "time"],
  alighting: ["date", "time"],
};

/** Whether each row counts passengers between two stations. */
export function holdsSales(kind: string | undefined): boolean {
  return kind === "demand" || kind === "bookings";
}
