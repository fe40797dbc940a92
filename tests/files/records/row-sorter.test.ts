import { asideIn, demandIn, refusalOf } from "../../support/files";

const HEADER = "origin,destination,passengers";

test("titles, blank rows, repeated headers, totals and footers are not data", async () => {
  const { rows, tally } = await demandIn([
    "Monthly report,,",
    "",
    HEADER,
    "A,B,1",
    "A Total,,1",
    ",,",
    HEADER,
    "B,C,2",
    "C,C,9",
    "Sum,,3",
    "Source: ticket office",
  ]);
  expect(rows).toEqual(["A,B,1", "B,C,2"]);
  expect(asideIn(tally)).toEqual({ total: 2, remark: 2, "same-station": 1 });
  expect(tally).toMatchObject({ rowsRead: 7, rowsUsed: 2, passengers: 3 });
});

test.each(["Total", "All day"])(
  "a day's total among its hours, marked %s, is not counted twice",
  async (label) => {
    const { rows } = await demandIn([`hour,${HEADER}`, "7,A,B,1", "8,A,B,2", "9,A,B,3", `${label},A,B,6`]);
    expect(rows).toEqual(["A,B,6"]);
  },
);

test("a column that says Total on every row marks no totals", async () => {
  expect((await demandIn([`measure,${HEADER}`, "Total,A,B,1", "Total,A,C,2"])).rows).toEqual([
    "A,B,1",
    "A,C,2",
  ]);
});

test("stations called SUM and Suma are stations", async () => {
  expect((await demandIn([HEADER, "A,SUM,1", "Suma,B,2"])).rows).toEqual(["A,SUM,1", "Suma,B,2"]);
});

test("every bad row is listed by line, column and cause", async () => {
  const { message, faults } = await refusalOf(
    demandIn([HEADER, "A,B,1", "Northbound", "A,C,", ",C,1", "A,D,1,5", "A,E,2e9"]),
  );
  expect(message).toMatch(/^5 rows cannot be used/);
  expect(faults).toEqual(
    [
      /^3 .*stands alone/,
      /^4 passengers: .*blank/,
      /^5 origin: .*blank/,
      /^6 #4: .*4 cells/,
      /^7 passengers: .*limit/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});
