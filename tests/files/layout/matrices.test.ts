import { asideIn, demandIn, refusalOf } from "../../support/files";

const BODY = ["A,,1,2", "B,3,,4", "C,5,6,"];
const BY_ROWS = ["A,B,1", "A,C,2", "B,A,3", "B,C,4", "C,A,5", "C,B,6"];
const BY_COLUMNS = ["A,B,3", "A,C,5", "B,A,1", "B,C,6", "C,A,2", "C,B,4"];
const pairsIn = async (lines, options) => (await demandIn(lines, options)).rows.sort();

test.each([
  [["From \\ To,A,B,C"], BY_ROWS],
  [["O/D,A,B,C"], BY_ROWS],
  [["上车站\\下车站,A,B,C"], BY_ROWS],
  [["origin,A,B,C"], BY_ROWS],
  [[",Destination", ",A,B,C"], BY_ROWS],
  [["Ziel / Quelle,A,B,C"], BY_COLUMNS],
  [["Exit stations,Entry stations->", ",A,B,C"], BY_COLUMNS],
  [["Origin-destination matrix (rows are destinations)", "January", ",A,B,C"], BY_COLUMNS],
  [["Origins in columns; destinations in rows", ",A,B,C"], BY_COLUMNS],
])("the labels %j say where the origins are", async (top, pairs) => {
  expect(await pairsIn([...top, ...BODY])).toEqual(pairs);
});

test.each(["", "Origin-destination survey", "Source,Ticket office", "From,2025-01-01,To,2025-01-31"])(
  "under the title %j, the origins are asked for",
  async (title) => {
    const lines = [title, ",A,B,C", ...BODY];
    expect((await refusalOf(demandIn(lines))).flags).toEqual(["--origins rows|columns"]);
    expect(await pairsIn(lines, { origins: "columns" })).toEqual(BY_COLUMNS);
  },
);

test.each([
  ["Total", "Total"],
  ["All", "All"],
  ["Sum", "Sum"],
  ["Total boardings", "Total alightings"],
  ["Razem", "Razem"],
  ["", ""],
])("totals labelled %j and %j are set aside", async (across, down) => {
  const { rows, tally } = await demandIn([
    `origin,A,B,C,${across}`,
    "A,,1,2,3",
    "B,3,,4,7",
    "C,5,6,,11",
    `${down},8,7,6,21`,
  ]);
  expect(rows).toEqual(BY_ROWS);
  expect(asideIn(tally)).toEqual({ total: 4 });
});

test("a last station called Suma is no total", async () => {
  expect(await pairsIn(["origin,B,Suma", "A,1,20", "B,,30"])).toEqual(["A,B,1", "A,Suma,20", "B,Suma,30"]);
});

test.each([
  ["an upper triangle", ["From/To,B,C", "A,1,2", "B,-,3"]],
  ["a lower triangle with ragged rows", ["To/From,A,B", "B,1", "C,2,3"]],
  ["remarks at the side", ["From/To,B,C,Remarks", "A,1,2", "B,,3,checked"]],
  ["the axes named outside the labels", [",,Destination", ",,B,C", "Origin,A,1,2", ",B,,3"]],
])("a matrix with %s is read", async (_, lines) => {
  expect(await pairsIn(lines)).toEqual(["A,B,1", "A,C,2", "B,C,3"]);
});

test("numeric codes are labels", async () => {
  expect(await pairsIn(["from/to,08,5379.10", "007,1,2", "08,,4"])).toEqual([
    "007,08,1",
    "007,5379.10,2",
    "08,5379.10,4",
  ]);
});

test("stacked matrices need a column that tells them apart", async () => {
  expect((await refusalOf(demandIn(["origin,A,B,C", ...BODY, "A,,7,8"]))).faults).toEqual([
    expect.stringMatching(/^5 .*seen before/),
  ]);
  const lines = ["date,origin,A,B", "2025-01-01,A,,1", "2025-01-01,B,2,", "2025-01-02,A,,3"];
  expect(await pairsIn(lines)).toEqual(["2025-01-01,A,B,1", "2025-01-01,B,A,2", "2025-01-02,A,B,3"]);
});
