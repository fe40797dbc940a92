import fc from "fast-check";
import { groupBy, sum, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { demandIn } from "../support/files";
import { forAllAsync } from "../support/property";

const PAIRS = [
  ["Alder", "Birch"],
  ["Alder", "Cedar"],
  ["Alder", "Dunes"],
  ["Birch", "Cedar"],
  ["Birch", "Dunes"],
  ["Cedar", "Dunes"],
];
const KEYS = ["train", "date", "class", "origin", "destination"];
/** The last of each is in a language that is not known. */
const HEADERS = {
  train: ["train", "Train No.", "Treno", "열차번호", "Поезд", "Tåg"],
  date: ["date", "Travel date", "Reisdatum", "乗車日", "Data podróży", "Päivä"],
  class: ["class", "Coach type", "Klasa", "श्रेणी", "Vaunu"],
  origin: ["origin", "From", "Origem", "起站", "Откуда", "Mistä"],
  destination: ["destination", "To", "Naar", "하차역", "Dokąd", "Minne"],
  passengers: ["passengers", "Pax", "Passeggeri", "人數", "Matkustajat"],
};
const DATES = [
  (day) => `2025-03-${day}`,
  (day) => `${day}.03.2025`,
  (day) => `114/03/${day}`,
  (day) => `${day} marca 2025`,
  (day) => `令和7年3月${day}日`,
];

const reports = fc.record({
  counts: fc.array(fc.integer({ min: 10, max: 400 }), { minLength: 48, maxLength: 48 }),
  trains: fc.constantFrom(["101", "103"], ["IC 5", "IC 7"]),
  classes: fc.constantFrom(["First", "Second"], ["Ekstra", "Eko"]),
  headers: fc.record(
    Object.fromEntries(Object.entries(HEADERS).map(([field, names]) => [field, fc.constantFrom(...names)])),
  ),
  spell: fc.constantFrom(...DATES),
  order: fc.shuffledSubarray(["train", "date", "class"], { minLength: 3 }),
  form: fc.constantFrom(
    "long",
    "class across",
    "train across",
    "pair in a cell",
    "pivot",
    "subtotals",
    "stacked",
  ),
  totalLabel: fc.constantFrom("Total", "Итого", "Yhteensä"),
  withMoney: fc.boolean(),
  withTitle: fc.boolean(),
  separator: fc.constantFrom(",", ";", "\t"),
});

function recordsOf({ counts, trains, classes }) {
  return trains
    .flatMap((train) =>
      [14, 15].flatMap((day) =>
        classes.flatMap((name) =>
          PAIRS.map(([origin, destination]) => ({ train, day, class: name, origin, destination })),
        ),
      ),
    )
    .map((record, index) => ({ ...record, date: `2025-03-${record.day}`, passengers: counts[index] }));
}

const groupsBy = (records, fields) => [
  ...groupBy(records, (record) => fields.map((field) => record[field]).join()).values(),
];

function layOut(report) {
  const { headers, order, form, totalLabel, spell, withMoney } = report;
  const records = recordsOf(report).map((record) => ({ ...record, date: spell(record.day) }));
  const keys = [...order, "origin", "destination"];
  const pick = (source, fields) => fields.map((field) => source[field]);
  if (form.endsWith("across")) {
    const across = form.split(" ")[0];
    const down = keys.filter((key) => key !== across);
    return [
      [...pick(headers, down), ...unique(records.map((record) => record[across]))],
      ...groupsBy(records, down).map((group) => [
        ...pick(group[0], down),
        ...group.map(({ passengers }) => passengers),
      ]),
    ];
  }
  if (form === "stacked")
    return groupsBy(records, order).flatMap((group) => [
      [`Train ${group[0].train} ${group[0].date} ${group[0].class}`],
      ["From \\ To", "Birch", "Cedar", "Dunes"],
      ...groupsBy(group, ["origin"]).map((row) => [
        row[0].origin,
        ...Array(3 - row.length).fill(""),
        ...row.map(({ passengers }) => passengers),
      ]),
    ]);
  if (form === "pair in a cell")
    return [
      [...pick(headers, order), "OD", headers.passengers],
      ...records.map((record) => [
        ...pick(record, order),
        `${record.origin} → ${record.destination}`,
        record.passengers,
      ]),
    ];
  const body = groupsBy(records, [...order, "origin"]).flatMap((group) => {
    const total = {
      ...group[0],
      destination: totalLabel,
      passengers: sum(group.map(({ passengers }) => passengers)),
    };
    return [...group, ...(form === "subtotals" ? [total] : [])].map((record, index) => [
      ...pick(record, keys).map((label, column) =>
        form === "pivot" && index > 0 && column < 4 ? "" : label,
      ),
      ...(withMoney ? [`${record.passengers * 12}.50`] : []),
      record.passengers,
    ]);
  });
  return [[...pick(headers, keys), ...(withMoney ? ["Sales (EUR)"] : []), headers.passengers], ...body];
}

test("a known table, laid out and labelled at random, is read exactly or asked about", async () => {
  const exact = new Set();
  await forAllAsync(
    reports,
    async (report) => {
      const lines = [...(report.withTitle ? [["Ridership report"], []] : []), ...layOut(report)].map(
        (cells) => cells.join(report.separator),
      );
      const outcome = await demandIn(lines).catch((error) => error);
      if (outcome instanceof InputError && outcome.details.questions?.length > 0) return;
      if (outcome instanceof Error) throw outcome;
      const known = recordsOf(report).map((record) =>
        [...KEYS, "passengers"].map((field) => record[field]).join(),
      );
      expect(outcome.rows.toSorted()).toEqual(known.toSorted());
      exact.add(report.form);
    },
    200,
  );
  // Asking about everything would not do. Only a pivot with no subtotals, and bare train numbers, always need a word.
  expect([...exact].sort()).toEqual(["class across", "long", "pair in a cell", "stacked", "subtotals"]);
});
