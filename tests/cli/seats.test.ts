import Papa from "papaparse";
import { groupBy } from "@/lib/collections";
import { seatTrain } from "@/lib/library";
import { railquota } from "../support/command";
import { fileOf } from "../support/files";

const FILES = "--stops examples/stops.csv --demand examples/demand.csv --coaches examples/coaches.csv".split(
  " ",
);
const rowsOf = ({ stdout }) => Papa.parse(stdout, { header: true, skipEmptyLines: true }).data;
const seats = (...flags) => railquota(["seats", ...FILES, ...flags]);

test("each ticket has a row for each seat that `allocate` plans for it", async () => {
  const chart = await seats("--rule", "cel");
  const quotas = rowsOf(await railquota(["allocate", ...FILES, "--rule", "cel"]));
  const byTicket = groupBy(rowsOf(chart), ({ origin, destination }) => origin + destination);
  expect([chart.stdout.split("\n")[0], chart.stderr]).toEqual([
    "train,date,class,coach,seat,origin,destination",
    "",
  ]);
  expect(quotas.map(({ origin, destination }) => String(byTicket.get(origin + destination).length))).toEqual(
    quotas.map(({ planned }) => planned),
  );
  expect(rowsOf(chart).filter(({ coach, origin }) => coach === "11" && origin === "Shanghai")).toEqual([]);
});

test("with --previous, the same plan keeps every seat of a chart that it would not have made itself", async () => {
  const first = fileOf((await seats("--rule", "cea")).stdout).path;
  const second = await seats("--rule", "cel", "--previous", first);
  const third = await seats("--rule", "cel", "--previous", fileOf(second.stdout).path);
  expect(second.stdout).not.toBe((await seats("--rule", "cel")).stdout);
  expect([third.stdout, third.stderr]).toEqual([second.stdout, "Train G1: 0 seats moved.\n"]);
  expect(await seats("--rule", "cel", "--previous", "examples/fares.csv")).toMatchObject({
    status: 2,
    stdout: "",
  });
});

test("buckets have their own seats, and keep them", async () => {
  const flags = ["--rule", "cp", "--buckets", "examples/buckets.csv"];
  const chart = await seats(...flags);
  const keyOf = ({ origin, destination, bucket }) => [origin, destination, bucket].join();
  const byBucket = groupBy(rowsOf(chart), keyOf);
  const quotas = rowsOf(await railquota(["allocate", ...FILES, ...flags]));
  expect(quotas.map((row) => String(byBucket.get(keyOf(row)).length))).toEqual(
    quotas.map(({ planned }) => planned),
  );
  expect((await seats(...flags, "--previous", fileOf(chart.stdout).path)).stdout).toBe(chart.stdout);
});

test("classes come from the coaches, which serve every train, and seats without a number are said", async () => {
  const args = [
    ...["seats", "--rule", "cea", "--stops", fileOf(["station", "A", "B", "C"]).path],
    ...[
      "--demand",
      fileOf(["train,class,origin,destination,passengers", "X,First,A,C,3", "Y,Second,A,B,1"]).path,
    ],
    ...[
      "--coaches",
      fileOf(["class,coach,seats,from,to", "First,1,2,,B", "First,2,2,B,", "Second,3,5,,"]).path,
    ],
  ];
  expect(await railquota(args)).toMatchObject({
    status: 0,
    stdout: "train,date,class,coach,seat,origin,destination\nY,,Second,3,1,A,B\n",
    stderr: expect.stringContaining(
      "Train X, First: 2 planned seats have no number, since no coach runs the whole way: 2 of A → C.",
    ),
  });
  expect(rowsOf(await railquota([...args, "--file", "unseated"]))).toMatchObject([
    { train: "X", unseated: "2" },
  ]);
});

test("the library gives blocks, the pool and the file, and keeps a previous chart's seats", async () => {
  const train = {
    stops: ["A", "B", "C"],
    coaches: [
      { name: "1", seats: 3 },
      { name: "2", seats: 1, from: "B" },
    ],
    tickets: [
      { origin: "A", destination: "C", passengers: 2 },
      { origin: "B", destination: "C", passengers: 1 },
    ],
  };
  const chart = await seatTrain(train, "cea");
  expect(chart.toCsv({ train: "T" }).trim().split("\n").slice(1)).toEqual([
    "T,,,1,1,A,C",
    "T,,,1,2,A,C",
    "T,,,2,1,B,C",
  ]);
  expect(chart.pool).toEqual([{ origin: "A", destination: "C", coach: "1", first: 3, count: 1 }]);
  const previous = [{ origin: "A", destination: "C", coach: "1", first: 2, count: 2 }];
  expect(await seatTrain(train, "cea", {}, { previous })).toMatchObject({
    moved: 0,
    blocks: [previous[0], { coach: "2" }],
  });
  await expect(seatTrain({ ...train, coaches: [{ name: "1", seats: 3, to: "Z" }] }, "cea")).rejects.toThrow(
    'coaches.0: the train does not run from the first stop to "Z"',
  );
});
