import { asideIn, demandIn, refusalOf } from "../../support/files";

test.each([
  ["a status", ["ticket,from,to,type", "1,A,B,Sale", "2,A,B,Sale", "2,A,B,Refund"]],
  ["a status under an unknown header", ["ticket,from,to,txn", "1,A,B,SALE", "2,A,B,SALE", "2,A,B,REFUND"]],
  ["a flag", ["票号,出发站,到达站,是否退票", "1,A,B,否", "2,A,B,否", "2,A,B,是"]],
  ["a negative count", ["from,to,qty", "A,B,2", "A,B,-1"]],
  ["a negative count and a status", ["from,to,qty,type", "A,B,2,sale", "A,B,-1,refund"]],
  ["a negative price", ["ticket id,from,to,price", "1,A,B,9", "2,A,B,9", "2,A,B,-9"]],
  ["a negative price beside a count", ["from,to,qty,price", "A,B,2,18", "A,B,1,(9.00)"]],
  ["one of two prices", ["pnr,from,to,net price,gross price", "X,A,B,8,9", "Y,A,B,8,9", "Y,A,B,-8,-9"]],
])("a refund marked by %s subtracts", async (_, lines) => {
  expect((await demandIn(lines)).rows).toEqual(["A,B,1"]);
});

test("a refund that first shows deep in a column that is not used is asked about", async () => {
  const lines = ["pnr,from,to,remark", ...Array(900).fill("X,A,B,"), "X,A,B,Refund"];
  const [{ text, choices }] = (await refusalOf(demandIn(lines))).questions;
  expect(text).toMatch(/^Line 902/);
  const answers = await Promise.all(choices.map(({ options }) => demandIn(lines, options)));
  expect(answers.map(({ rows }) => rows)).toEqual([["A,B,899"], ["A,B,901"]]);
});

test("whether a cancelled row undoes a sale or is the sale is asked", async () => {
  const lines = ["from,to,status", "A,B,sold", "A,B,sold", "A,B,cancelled"];
  expect((await refusalOf(demandIn(lines))).flags).toEqual(["--cancelled subtract|ignore"]);
  expect((await demandIn(lines, { cancelled: "subtract" })).rows).toEqual(["A,B,1"]);
  const { rows, tally } = await demandIn(lines, { cancelled: "ignore" });
  expect([rows, asideIn(tally)]).toEqual([["A,B,2"], { cancelled: 1 }]);
});

test("more refunds than sales is a fault", async () => {
  expect((await refusalOf(demandIn(["from,to,qty", "A,B,1", "A,B,-2"]))).faults).toEqual([
    expect.stringMatching(/^3 qty: .*come to -1/),
  ]);
});

test("decimals add up without binary noise", async () => {
  expect((await demandIn(["from,to,pax", "A,B,0.1", "A,B,0.2"])).rows).toEqual(["A,B,0.3"]);
});

test("two stations of one name are kept apart by their codes", async () => {
  const { rows } = await demandIn([
    "origin,origin code,destination,pax",
    "Newport,NWP,Bath,5",
    "Newport,NWE,Bath,6",
  ]);
  expect(rows).toEqual(["Newport,Bath,5", "NWE,Bath,6"]);
});
