import { reverseStops, reverseTrain, sameSeats } from "@/lib/rail/network/train";
import { stopsOf } from "../support/lines";

const withKm = (text, distances) =>
  stopsOf(text).map((stop, position) => ({ ...stop, km: distances[position] }));

test("the way back swaps boarding with alighting, and turns distances and seats round", () => {
  const train = {
    name: "G1",
    stops: withKm("A+ B+ C D-", [0, 0.1, null, 0.3]),
    classes: [{ name: "", seats: [1, 2, 3] }],
  };
  expect(reverseTrain(train)).toEqual({
    name: "G1 reverse",
    stops: withKm("D+ C B- A-", [0, null, 0.2, 0.3]),
    classes: [{ name: "", seats: [3, 2, 1] }],
  });
});

test("reversing twice gives the stops back", () => {
  const stops = withKm("A+ B C-", [12.5, 40, 97.3]);
  expect(reverseStops(reverseStops(stops))).toEqual(stops);
});

test("one figure of seats goes on every segment, zero included", () => {
  expect([400, 0, undefined].map((seats) => sameSeats(stopsOf("A B C"), seats))).toEqual([
    [400, 400],
    [0, 0],
    [],
  ]);
});
