import { demandIn, refusalOf } from "../../support/files";

const dated = (...dates) => ["date,from,to,pax", ...dates.map((date) => `${date},A,B,1`)];
const many = (text) => Array(9000).fill(text);

test("the date order is judged over the whole file", async () => {
  const { rows } = await demandIn(dated(...many("01/02/2025"), "01/13/2025"));
  expect(rows).toEqual(["2025-01-02,A,B,9000", "2025-01-13,A,B,1"]);
});

test("an order that no date proves is asked", async () => {
  expect((await refusalOf(demandIn(dated("01/02/2025")))).flags).toEqual(["--date-order dmy|mdy"]);
  expect((await demandIn(dated("01/02/2025"), { dateOrder: "dmy" })).rows).toEqual(["2025-02-01,A,B,1"]);
});

test("a file that mixes orders is refused", async () => {
  expect((await refusalOf(demandIn(dated("13/01/2025", "01/14/2025")))).faults).toEqual([
    expect.stringMatching(/^3 date: .*file's order/),
  ]);
});

test("two-digit years that may come first are asked about, however late they show it", async () => {
  expect((await refusalOf(demandIn(dated(...many("25/01/01"), "25/01/02")))).flags).toEqual([
    "--date-order dmy|mdy|ymd",
  ]);
});

test("the decimal mark is judged over the whole file, and asked where no number tells", async () => {
  const lines = ["from;to;pax", "A;B;1.234"];
  expect((await demandIn([...lines, ...many("A;C;1"), "B;C;0,5"])).rows).toEqual([
    "A,B,1234",
    "A,C,9000",
    "B,C,0.5",
  ]);
  expect((await refusalOf(demandIn(lines))).flags).toEqual(["--decimal point|comma"]);
  expect((await demandIn(lines, { decimal: "point" })).rows).toEqual(["A,B,1.234"]);
});

test("between commas, a point comes before decimals", async () => {
  expect((await demandIn(["from,to,pax", "A,B,1.234", 'A,C,"1,234"'])).rows).toEqual([
    "A,B,1.234",
    "A,C,1234",
  ]);
});
