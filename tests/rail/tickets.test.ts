import { StationIndex } from "@/lib/files/matching/station-index";
import { runsOn } from "@/lib/rail/network/calendar";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { isServiceDate } from "@/lib/service-date";
import { stopsOf } from "../support/lines";

test.each([
  ["every later stop, in running order", "A B C", "0-1 0-2 1-2"],
  ["none to a boarding-only stop", "A B+ C", "0-2 1-2"],
  ["none from an alighting-only stop", "A B- C", "0-1 0-2"],
  ["no round trip on a loop", "A B C A", "0-1 0-2 1-2 1-3 2-3"],
  ["the shortest ride where a station is called at twice", "A B C B D", "0-1 0-2 0-4 1-2 2-3 2-4 3-4"],
  ["the longer ride if the shorter is closed", "A B+ C B", "0-2 0-3 1-2 2-3"],
])("tickets: %s", (_, stops, expected) => {
  expect(
    ticketsOf(stopsOf(stops))
      .map(({ from, to }) => `${from}-${to}`)
      .join(" "),
  ).toBe(expected);
});

test.each([
  ["A", "at least two stops"],
  ["A A B", "A is also the stop just before"],
  ["A- B", "no ticket can be sold"],
])("the stops %s are refused", (stops, cause) => {
  expect(stopFaults(stopsOf(stops))).toEqual([
    expect.objectContaining({ cause: expect.stringContaining(cause) }),
  ]);
});

test("distances may rise or fall, but not both", () => {
  const faults = (...km) => stopFaults(stopsOf("A B C D").map((stop, index) => ({ ...stop, km: km[index] })));
  expect(faults(0, 5, null, 9)).toEqual([]);
  expect(faults(9, 5, 2, 0)).toEqual([]);
  expect(faults(0, 30, 12, 40)).toMatchObject([{ position: 2, field: "km" }]);
});

test.each([
  ["a stop added", "AXBC", [100, 100, 60]],
  ["a stop removed", "AC", [60]],
  ["both ends extended", "XABCY", [100, 100, 60, 60]],
  ["the route reversed", "CBA", [60, 100]],
  ["nothing in common", "XY", [60]],
])("seats carry over with %s", (_, stations, expected) => {
  expect(carrySeats([..."ABC"], [100, 60], [...stations])).toEqual(expected);
});

test("stations match by code, name or alias, whatever the case, accents or spacing", () => {
  const lyon = { name: "Lyon Part-Dieu", code: "007", aliases: ["Lyon Pérrache"] };
  const index = new StationIndex([lyon, { name: "が", code: null }]);
  expect(["007", "LYON  part-dieu", "lyon perrache"].map((text) => index.find(text))).toEqual([
    [lyon],
    [lyon],
    [lyon],
  ]);
  expect([...index.find("7"), ...index.find("か")]).toEqual([]);
});

test("an exception overrides the operating days", () => {
  const calendar = {
    operatingDays: [1],
    exceptions: [
      { date: "2026-03-02", runs: false },
      { date: "2026-03-08", runs: true },
    ],
  };
  expect(
    ["2026-03-02", "2026-03-08", "2026-03-09", "2026-03-10"].map((date) => runsOn(calendar, date)),
  ).toEqual([false, true, true, false]);
});

test("only real calendar dates are service dates", () => {
  expect(["2024-02-29", "2025-02-29", "2025-13-01", "2025-1-1"].map(isServiceDate)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});
