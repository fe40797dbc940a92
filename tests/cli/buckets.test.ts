import { worseThanFirstCome } from "@/lib/demand/sales/against-first-come";
import { planTrain } from "@/lib/library";
import { railquota } from "../support/command";
import { fileOf } from "../support/files";
import { csvRows } from "../support/outside";

const files = (demand) =>
  `--stops examples/stops.csv --demand examples/${demand}.csv --fares examples/fares.csv --buckets examples/buckets.csv`;
const run = (text, ...more) => railquota([...text.split(" "), ...more]);

test("allocate prints a row for each bucket, as the library gives them", async () => {
  const rows = csvRows(
    (await run(`allocate ${files("demand")} --rule cea --close Shanghai:Nanjing:Promo`)).stdout,
  );
  expect(rows).toHaveLength(18);
  expect(rows[2]).toMatchObject({
    destination: "Nanjing",
    demand: "90",
    quota: "0",
    ceiling: "0",
    bucket: "Promo",
    nest: "3",
  });

  const { quotas } = await planTrain(
    {
      stops: ["A", "B"],
      seats: 60,
      tickets: [{ origin: "A", destination: "B", passengers: 100, fare: "10" }],
      buckets: [
        { name: "Saver", share: 0.5, price: 0.5 },
        { name: "Full", share: 0.5 },
      ],
    },
    "revenue",
  );
  expect(quotas).toMatchObject([
    { bucket: "Full", nest: 1, quota: 50 },
    { bucket: "Saver", nest: 2, quota: 10 },
  ]);
});

test("a plan that refuses cheap fares to earn more is not called worse than first come", () => {
  const firstCome = { passengers: 100, refused: 20, loadFactor: 0.9, revenue: 1000 };
  const own = { passengers: 95, refused: 25, loadFactor: 0.85 };
  expect(worseThanFirstCome({ ...own, revenue: 1100 }, firstCome)).toBeUndefined();
  expect(worseThanFirstCome({ ...own, revenue: 1000 }, firstCome)).toContain("worse than first come");
});

test("a flag that names no bucket of any train is refused", async () => {
  expect(await run(`allocate ${files("demand")} --rule cea --max Shanghai:Nanjing:Gold=5`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining('no train has a bucket "Gold"'),
  });
});

test("control counts each booking in its bucket", async () => {
  const bookings = fileOf([
    "train,date,origin,destination,bucket,passengers",
    "G1,2025-03-10,Shanghai,Nanjing,Promo,70",
  ]);
  const { stdout } = await run(
    `control ${files("bookings")} --as-of 2025-03-03 --from 2025-03-10 --aim revenue --bookings`,
    bookings.path,
  );
  expect(
    csvRows(stdout)
      .slice(0, 3)
      .map(({ bucket, sold }) => [bucket, sold]),
  ).toEqual([
    ["Full", "0"],
    ["Saver", "0"],
    ["Promo", "70"],
  ]);
});

test("control learns no bucket from sales that it cannot know yet", async () => {
  const sales = fileOf([
    "date,origin,destination,bucket,passengers",
    "2025-03-01,Shanghai,Jinan,Full,5",
    "2025-03-01,Shanghai,Jinan,Saver,4",
    "2025-03-03,Shanghai,Jinan,Later,9",
  ]);
  const { stdout } = await run(
    "control --stops examples/stops.csv --demand examples/bookings.csv --as-of 2025-03-03 --from 2025-03-10 --rule cp --buckets",
    sales.path,
  );
  expect([...new Set(csvRows(stdout).map(({ bucket }) => bucket))]).toEqual(["Full", "Saver"]);
});

test("in a backtest, nested ceilings refuse cheap fares and earn more than first come, and less than hindsight", async () => {
  const { stdout, stderr } = await run(
    `backtest ${files("bookings")} --from 2025-02-21 --order as-booked --aim revenue --runs 2 --format json`,
  );
  const by = Object.fromEntries(JSON.parse(stdout).policies.map((policy) => [policy.id, policy]));
  expect(by.nested.revenue).toBeGreaterThan(1.03 * by["first-come"].revenue);
  expect(by.nested.revenue).toBeLessThanOrEqual(by.hindsight.revenue);
  expect(by.nested.buckets[2].passengers).toBeLessThan(by["first-come"].buckets[2].passengers);
  expect(stderr).toContain("Prices are inputs");
}, 60_000);
