import { read } from "@e965/xlsx";
import { BYTE_ORDER_MARK, toCsv } from "@/lib/files/write/csv";
import { quotaWorkbook } from "@/lib/files/write/quota-workbook";
import { stopsTable } from "@/lib/files/write/stops-table";
import { openControls } from "@/lib/rail/controls/controls";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { demandIn, trainsIn } from "../../support/files";
import { stopsOf } from "../../support/lines";

const NAMES = [
  "=1+1",
  "+44",
  "-Nord",
  "@home",
  "'=quoted",
  '="007"',
  'The "Halt"',
  "A, B; C|D",
  "007",
  "北京南",
];
const stops = NAMES.map((name) => ({ ...stopsOf("A")[0], station: name, name }));
const tickets = ticketsOf(stops);
const pairs = tickets.map(({ from, to }, ticket) => [NAMES[from], NAMES[to], ticket + 1.234]);

test("no cell of a CSV file starts a formula", () => {
  expect(toCsv([["=1+1", "+44", "-Nord", "@home", -5]])).toBe("'=1+1,'+44,'-Nord,'@home,-5\n");
});

test.each([
  ["comma", "point"],
  ["comma", "comma"],
  ["semicolon", "comma"],
  ["tab", "point"],
  ["pipe", "point"],
])("CSV with a %s between cells and a decimal %s reads back the same", async (separator, decimal) => {
  const text =
    BYTE_ORDER_MARK + toCsv([["origin", "destination", "demand"], ...pairs], { separator, decimal });
  expect((await demandIn(text)).rows).toEqual(
    pairs.map(([from, to, value]) => [from, to, Number(value.toFixed(3))].join()),
  );
});

test("a stops table reads back the same", async () => {
  const [train] = await trainsIn(toCsv(stopsTable([{ name: "=G1", stops }])));
  expect([train.name, ...train.stops.map(({ name }) => name)]).toEqual(["=G1", ...NAMES]);
});

test("a workbook has a matrix sheet for each train, with names as text, and reads back the same", async () => {
  const [seats, demand] = [stops.slice(1).map(() => 999), tickets.map((_, ticket) => ticket)];
  const outcomes = [
    {
      rule: "cea",
      pool: seats,
      controls: { ...openControls(seats, tickets.length), quotas: demand, planned: demand },
    },
  ];
  const content = quotaWorkbook(
    ["G/1", "G:1"].map((train) => ({
      train,
      date: "",
      className: "",
      stops,
      tickets,
      seats,
      demand,
      outcomes,
    })),
  );
  const { SheetNames, Sheets } = read(content);
  expect(SheetNames).toEqual(["G-1", "G-1 (2)", "All controls", "Seats on sale", "Caps on groups"]);
  expect(Sheets["G-1"].A3).toMatchObject({ t: "s", v: "=1+1" });
  expect(Sheets["G-1"].A3.f).toBeUndefined();
  expect((await demandIn(content, { sheet: "2" })).rows).toEqual(
    pairs.map(([from, to], ticket) => [from, to, ticket].join()),
  );
});
