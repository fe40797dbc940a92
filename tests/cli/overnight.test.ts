import { railquota } from "../support/command";

const FILES = "--stops tests/fixtures/overnight/stops.csv --demand tests/fixtures/overnight/demand.csv";
const allocate = (flags) =>
  railquota(`allocate ${FILES} --rule cea --date 2025-03-14 ${flags}`.trim().split(" "));
const figures = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").slice(1, 7).join());

test("a sale after midnight stops the command, which names the flag", async () => {
  expect(await allocate("")).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/N1 runs past midnight.*line 4[^]*--dated-by boarding\|departure/),
  });
});

test("dated by boarding, it counts for the train of the evening before", async () => {
  expect(figures(await allocate("--dated-by boarding"))).toEqual([
    "2025-03-14,,Alder,Birch,20,20",
    "2025-03-14,,Alder,Cedar,80,50",
    "2025-03-14,,Birch,Cedar,80,50",
  ]);
});

test("dated by departure, it stays on its date", async () => {
  expect(figures(await allocate("--dated-by departure"))[2]).toBe("2025-03-14,,Birch,Cedar,0,0");
});
