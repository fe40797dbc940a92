import { readFileSync } from "node:fs";
import { railquota } from "../support/command";
import { fileOf } from "../support/files";
import { csvRows } from "../support/outside";
import { controlTrain } from "@/lib/library";

const [HISTORY, ON_SALE] = ["examples/bookings.csv", "examples/on-sale.csv"];
const linesOf = (path) => readFileSync(path, "utf8").trim().split("\n");
const control = (flags, { demand = HISTORY, bookings = ON_SALE } = {}) =>
  railquota([
    "control",
    "--stops",
    "examples/stops.csv",
    "--demand",
    demand,
    "--bookings",
    bookings,
    ..."--as-of 2025-03-03 --from 2025-03-10".split(" "),
    ...flags.split(" "),
  ]);

test("what is dated on the day itself or later changes nothing, and nor does a repeated event", async () => {
  const [header, first, ...rest] = linesOf(ON_SALE);
  const bookings = fileOf([
    header,
    first,
    first,
    ...rest,
    "G1,2025-03-10,Shanghai,Beijing,300,2025-03-03,Z",
  ]).path;
  const { stdout } = await control("--aim load");
  expect(csvRows(stdout).some(({ ceiling }) => ceiling !== "")).toBe(true);
  expect((await control("--aim load", { bookings })).stdout).toBe(stdout);
});

test("the library gives the same controls", async () => {
  const salesIn = (path) =>
    csvRows(readFileSync(path, "utf8")).map(({ date, origin, destination, passengers, booking_date }) => ({
      date,
      origin,
      destination,
      passengers: Number(passengers),
      bookedOn: booking_date,
    }));
  const stops = csvRows(readFileSync("examples/stops.csv", "utf8")).map(({ station, km }) => ({
    name: station,
    km: Number(km),
  }));
  const [{ tickets }] = await controlTrain(
    { stops, seats: 1000, history: salesIn(HISTORY), bookings: salesIn(ON_SALE) },
    { asOf: "2025-03-03", from: "2025-03-10", rule: "cp" },
  );
  const rows = csvRows((await control("--rule cp --explain")).stdout);
  expect(tickets.map(({ quota, sold, reason }) => [quota, sold, reason])).toEqual(
    rows.map(({ quota, sold, reason }) => [Number(quota), Number(sold), reason]),
  );
});

test.each([
  ["--days 1", "give --aim or --rule"],
  ["--aim load --from 2025-03-01", "has left"],
])("%s is refused, and nothing is printed", async (flags, message) => {
  expect(await control(flags)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
