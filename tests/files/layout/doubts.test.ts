import { demandIn, refusalOf } from "../../support/files";

const summed = (header, a, b) => [
  `date,from,to,${header},pax`,
  `2025-03-14,A,B,${a},5`,
  `2025-03-14,A,B,${b},6`,
];

test.each([
  ["Tåg", 101, 103],
  ["Vaunu", "Ekstra", "Eko"],
  ["Tila", "myyty", "palautettu"],
  ["Kl", 1, 2],
  ["Route", "North", "South"],
])("rows that %s tells apart are added up only on the user's word", async (header, a, b) => {
  const lines = summed(header, a, b);
  const [{ choices }] = (await refusalOf(demandIn(lines))).questions;
  const { options } = choices.find(({ label }) => label === "Add them up");
  expect((await demandIn(lines, options)).rows).toEqual(["2025-03-14,A,B,11"]);
});

test.each([
  ["Hour", 7, 8],
  ["Slot", "07:00", "08:00"],
  ["Channel", "web", "counter"],
  ["Type", "Adult", "Child"],
  ["Revenue", 120, 144],
  ["Ticket", "X17", "X18"],
])("rows that differ in %s are added up unasked", async (header, a, b) => {
  expect((await demandIn(summed(header, a, b))).rows).toEqual(["2025-03-14,A,B,11"]);
});

test("a second train is noticed far below the first rows, and --train does not hide it", async () => {
  const lines = ["Tåg,from,to,pax", ...Array(900).fill("101,A,B,1"), "103,A,B,1"];
  expect((await refusalOf(demandIn(lines, { train: "101" }))).message).toMatch(/Lines 2 and 902 .* Tåg/);
});

test("a class column that the user has turned off is not asked about", async () => {
  const { rows } = await demandIn(summed("class", "First", "Second"), { columns: { class: "none" } });
  expect(rows).toEqual(["2025-03-14,A,B,11"]);
});

test.each([
  ["money", ["from,to,Sales", "A,B,1200.50", "A,C,80.25"], "passengers"],
  ["serial numbers", ["from,to,Tickets", "A,B,400123", "A,C,400977"], "passengers"],
  [
    "the day that the train started",
    ["Journey date,Train start date,from,to,pax", "2025-03-15,2025-03-14,A,B,5"],
    "date",
  ],
  ["a month and no year", ["Month,from,to,pax", "January,A,B,500"], "date"],
  ["a second pair", ["from,to,Nousu,Poistuminen,pax", "A,C,A,B,5", "A,C,B,C,6"], "origin"],
])("a table with %s is asked about", async (_, lines, field) => {
  expect((await refusalOf(demandIn(lines))).flags[0]).toContain(`--column ${field}=`);
});

test.each([
  [["from,to,Lippu,pax", "A,B,Adult,30", "A,B,Child,12", "A,B,Kaikki,42"], ["A,B,42"]],
  [
    ["from,to,pax", "A,B,30", "A,C,12", "B,C,7", "Koko,Verkko,49"],
    ["A,B,30", "A,C,12", "B,C,7"],
  ],
  [
    ["from/to,A,B,C", "A,,5,20", "B,6,,30", "C,8,9,", "Kaikki,14,14,50"],
    ["A,B,5", "A,C,20", "B,A,6", "B,C,30", "C,A,8", "C,B,9"],
  ],
])("a sum under an unknown label is asked about in %j", async (lines, rows) => {
  expect((await refusalOf(demandIn(lines))).flags).toEqual(["--subtotals skip|keep"]);
  expect(
    (await demandIn(lines, { subtotals: "skip", addUp: lines[0].includes("Lippu") ? ["Lippu"] : [] })).rows,
  ).toEqual(rows);
});

test.each([
  ["month,from,to,pax", "2025-02,A,B,56"],
  ["date,from,to,pax", "Feb 2025,A,B,56"],
  ["Year,Month,from,to,pax", "2025,February,A,B,56"],
  ["date,from,to,pax", "2025-01-01,A,B,1", "2025-02-01,A,B,56", "2025-03-01,A,B,1"],
  ["Quarter,from,to,pax", "Q1 2025,A,B,180"],
  ["Week,from,to,pax", "2025-W06,A,B,14"],
  ["Year,from,to,pax", "2025,A,B,730"],
  ["Start date,End date,from,to,pax", "2025-02-03,2025-02-09,A,B,14"],
])("the periods of %s / %s are asked about, and can be spread", async (...lines) => {
  expect((await refusalOf(demandIn(lines))).flags).toEqual(["--periods spread|first-day"]);
  expect((await demandIn(lines, { periods: "spread", date: "2025-02-05" })).rows).toEqual([
    "2025-02-05,A,B,2",
  ]);
});

test.each([
  [["class,from,to,pax", "First,A,B,5", ",A,C,6"]],
  [["class,from,to,pax", "First,A,B,5", "First,,C,6"]],
])("the blank label in %j is filled only on the user's word", async (lines) => {
  expect((await refusalOf(demandIn(lines))).flags).toEqual([expect.stringContaining("--blank-labels fill")]);
  expect((await demandIn(lines, { blankLabels: "fill" })).rows).toEqual(["First,A,B,5", "First,A,C,6"]);
});

test("a count of refunds is taken off only on the user's word", async () => {
  const lines = ["from,to,Passengers,Refunds", "A,B,5,1"];
  const [{ choices }] = (await refusalOf(demandIn(lines))).questions;
  const answers = await Promise.all(choices.map(({ options }) => demandIn(lines, options)));
  expect(answers.map(({ rows }) => rows)).toEqual([["A,B,4"], ["A,B,5"]]);
});
