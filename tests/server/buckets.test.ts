import * as api from "@/lib/server/operations";
import { setClock } from "../support/clock";
import { withTestDatabase } from "../support/database";
import { load, tryImport } from "../support/imports";
import {
  addSmallTrain,
  editTrain,
  exported,
  makeRun,
  publishedRun,
  publishNew,
  renameStation,
} from "../support/plans";

withTestDatabase();

const DATE = "2025-03-10";
const ON_DATE = { from: DATE, to: DATE };
const TWO = ["bucket,share,price", "Full,60%,100%", "Saver,40%,50%"];
const LONG = { origin: "Aston", destination: "Carlton" };
let trainId, routeId;

beforeEach(async () => {
  setClock("2025-03-01T09:00");
  ({ trainId, routeId } = await addSmallTrain());
  await api.saveFares({ trainId, fares: ["10", "30", "20"] });
  for (let day = 15; day <= 28; day++)
    await api.saveDemand({ trainId, date: `2025-02-${day}`, passengers: [90, 60, 53] });
});

const bucketsOn = async (id = trainId) =>
  (await api.compare({ trainId: id })).tickets.map(({ bucket }) => bucket?.name);
const totals = (...tickets) =>
  api.saveBookingTotals({
    departures: [{ train: "T", date: DATE, tickets: tickets.map((own) => ({ ...LONG, ...own })) }],
  });
const soldOnLong = async () => (await api.compare({ trainId, date: DATE })).sold.slice(2, 4);

test("a file's buckets reach the plans, and undoing it leaves the train as it was", async () => {
  const before = await api.compare({ trainId });
  const [{ kind, importId }] = await load([TWO]);
  expect(kind).toBe("buckets");
  expect((await api.compare({ trainId })).fares).toEqual(["10", "5", "30", "15", "20", "10"]);
  expect((await load([TWO]))[0].importId).toBeNull();
  expect((await api.undoImport({ id: importId })).effects).toEqual([
    "Train T will lose 1 list of buckets.",
    "It takes back 1 list of buckets. Whatever it replaced comes back.",
  ]);
  expect(await api.compare({ trainId })).toEqual(before);
});

test("a pair's own buckets come before the general ones, and outlast renames and a copy", async () => {
  await load([
    [
      "train,origin,destination,bucket,share,price",
      ",,,Full,0.5,",
      ",,,Saver,0.5,0.6",
      "T,Aston,Carlton,Own,90%,",
      "T,Aston,Carlton,Partner,10%,",
    ],
  ]);
  await renameStation("Aston", { name: "Ashton" });
  const { classes } = await api.getTrain({ id: trainId });
  await editTrain(trainId, { name: "U", classes: [{ ...classes[0], name: "Standard" }] });
  const expected = ["Full", "Saver", "Own", "Partner", "Full", "Saver"];
  expect(await bucketsOn()).toEqual(expected);
  const copy = await api.createTrain({
    name: "V",
    routeId,
    classes: [{ name: "Standard", seats: [9] }],
    copyFaresOf: trainId,
  });
  await api.saveDemand({ trainId: copy.id, passengers: [1, 1, 1] });
  expect(await bucketsOn(copy.id)).toEqual(expected);
});

test.each([
  [
    ["Full,60%,100%", "Saver,30%,50%"],
    { line: 2, column: "share", cause: expect.stringContaining("add up to 90%") },
  ],
  [["Full,50%,100%", "full,50%,50%"], { line: 2, cause: expect.stringContaining("given twice") }],
  [
    ["Full,half,100%", "Saver,50%,50%"],
    { line: 2, column: "share", cause: expect.stringContaining("not a share") },
  ],
  [
    ["Full,50%,49.90", "Saver,50%,50%"],
    { line: 2, column: "price", cause: expect.stringContaining("share of the ticket's fare") },
  ],
])("%j is refused with its place, and nothing is stored", async (lines, finding) => {
  const { files } = await tryImport([[TWO[0], ...lines]]);
  expect(files[0].failure.findings).toMatchObject([finding]);
  expect((await api.getBuckets({ trainId })).sets).toEqual([]);
});

test("shares, prices and leads are learned from sales, and so are missing fares", async () => {
  await api.saveFares({ trainId, fares: [null, null, null] });
  const sales = [
    "train,date,booking_date,origin,destination,bucket,price,passengers",
    "T,2025-02-20,2025-02-17,Aston,Carlton,Flex,40,30",
    "T,2025-02-20,2025-02-05,Aston,Carlton,Early,20,10",
    "T,2025-02-20,2025-02-20,Aston,Bourne,Flex,10,30",
    "T,2025-02-20,2025-02-17,Aston,Bourne,Early,5,10",
  ];
  expect((await tryImport([sales], {}, { dryRun: true })).files[0].tally.notes.join()).toContain(
    "load the file as buckets too",
  );
  await load([sales], { kind: "buckets" });
  expect((await api.getBuckets({ trainId })).sets).toEqual([
    {
      buckets: [
        { name: "Flex", share: 0.75, price: 1, lead: 0.25 },
        { name: "Early", share: 0.25, price: 0.5, lead: 1 },
      ],
    },
  ]);
  expect((await api.getFares({ trainId })).fares).toEqual(["10", "40", null]);
});

test("sales with only a price are sorted by their share of the fare", async () => {
  await load(
    [
      [
        "origin,destination,price,passengers",
        "Aston,Carlton,30,20",
        "Aston,Carlton,21,12",
        "Aston,Carlton,9,8",
      ],
    ],
    { kind: "buckets" },
  );
  expect((await api.getBuckets({ trainId })).sets[0].buckets).toEqual([
    { name: "Full", share: 0.5, price: 1 },
    { name: "Saver", share: 0.3, price: 0.7 },
    { name: "Promo", share: 0.2, price: 0.3 },
  ]);
});

test("only an export with buckets has their columns, even in a chosen format", async () => {
  const plain = await publishNew({ trainId, date: "2025-03-09" });
  await load([TWO]);
  await publishNew({ trainId, date: DATE, rule: "revenue", settings: { ceilings: true } });
  expect((await exported({ ids: [plain] }))[0]).not.toHaveProperty("bucket");
  const rows = await exported({ columns: ["date", "destination"] });
  expect(rows.slice(2, 5).map((row) => Object.values(row).join())).toEqual([
    "2025-03-09,Carlton,,",
    `${DATE},Bourne,Full,1`,
    `${DATE},Bourne,Saver,2`,
  ]);
});

test("a plan keeps its buckets, is stale once they change, and can still be compared and replaced", async () => {
  const plain = await publishNew({ trainId, date: DATE });
  const [{ importId }] = await load([TWO]);
  expect((await api.getPlan({ id: plain })).changedInputs).toEqual(["buckets"]);
  expect((await api.compare({ trainId, date: DATE })).inForce.scorecard.passengers).toBe(153);
  await publishedRun(ON_DATE);
  const [{ id }] = (await api.listPlans({ status: "published" })).items;
  expect(await api.getPlan({ id })).toMatchObject({ changedInputs: [], reproduces: true });
  expect((await makeRun({ ...ON_DATE, rule: "cp" })).review.totals.unchanged).toBe(1);
  expect((await api.getPlanDifference({ id, from: plain })).changes.map(({ name }) => name)).toContain(
    "Aston → Bourne · Saver",
  );

  await api.undoImport({ id: importId });
  expect(await api.getPlan({ id })).toMatchObject({ changedInputs: ["buckets"], reproduces: true });
  expect((await api.compare({ trainId, date: DATE })).inForce.quotas).toEqual([60, 40, 53]);
  await api.withdrawPlan({ id });
  expect((await api.listPublications({})).items.map(({ quotas }) => quotas.length)).toEqual([3, 6, 3]);
  expect((await api.getDeparture({ trainId, date: DATE })).buckets).toEqual([]);
});

test("a saved limit on a bucket that has gone stops a run, and does not lapse", async () => {
  await load([TWO]);
  await api.savePolicy({
    trainId,
    rule: "cp",
    settings: { ticketLimits: [{ ...LONG, bucket: "Saver", closed: true }] },
  });
  await api.saveBuckets({ trainId, sets: [] });
  expect((await makeRun({ ...ON_DATE, useSaved: true })).review.faults[0].message).toContain(
    'the bucket "Saver"',
  );
});

test("bookings name their bucket by totals, events or file, and a move between buckets is news", async () => {
  await load([TWO]);
  await totals({ bucket: "Full", sold: 3 }, { bucket: "saver", sold: 20 });
  expect(await soldOnLong()).toEqual([3, 20]);
  expect(await totals({ bucket: "Full", sold: 3 }, { bucket: "saver", sold: 20 })).toEqual({
    changed: 0,
    unchanged: 1,
  });
  expect(await totals({ bucket: "Full", sold: 4 }, { bucket: "saver", sold: 19 })).toEqual({
    changed: 1,
    unchanged: 0,
  });

  const event = { ...LONG, train: "T", date: DATE, reference: "A1", passengers: 2, bookedOn: "2025-03-01" };
  await api.addBookingEvents({ events: [event] });
  await api.addBookingEvents({
    events: [
      { ...event, bucket: "Full" },
      { ...event, bucket: "Saver", passengers: 1 },
    ],
  });
  expect(await soldOnLong()).toEqual([6, 20]);

  await load(
    [
      [
        "train,date,origin,destination,bucket,passengers",
        `T,${DATE},Aston,Carlton,Full,7`,
        `T,${DATE},Aston,Carlton,Total,7`,
      ],
    ],
    { kind: "bookings" },
  );
  expect((await api.getBookings({ trainId })).items[0].tickets).toMatchObject([
    { sold: 7, buckets: { Full: 7 } },
  ]);
});

test("bookings in no known bucket keep their seats, and most of what is still to come pays in full", async () => {
  await load([TWO]);
  await totals({ bucket: "Gold", sold: 20 });
  const { sold, demand, notes } = await api.compare({ trainId, date: DATE });
  expect(sold[2] + sold[3]).toBe(20);
  expect(notes.join()).toContain('no bucket "Gold"');
  expect(sold[3] / 20).toBeGreaterThan(0.4);
  expect((demand[2] - sold[2]) / (demand[2] + demand[3] - 20)).toBeGreaterThan(0.7);
});

test("a departure shows which buckets are on sale, and its results are by pair", async () => {
  await load([TWO]);
  await publishNew({ trainId, date: DATE, rule: "revenue", settings: { ceilings: true } });
  await totals({ bucket: "Saver", sold: 5 });
  expect((await api.getDeparture({ trainId, date: DATE })).buckets).toMatchObject([
    { name: "Full", sold: 0, open: 3, tickets: 3 },
    { name: "Saver", sold: 5, open: 2, tickets: 3 },
  ]);
  setClock("2025-03-12T09:00");
  await api.saveDemand({ trainId, date: DATE, passengers: [50, 50, 50] });
  expect((await api.getResults({})).total).toMatchObject({ passengers: 150, revenue: 0.8 * 50 * 60 });
  expect(await bucketsOn()).toHaveLength(6);
});
