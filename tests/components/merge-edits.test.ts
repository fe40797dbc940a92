import fc from "fast-check";
import { mergeEdits } from "@/components/edits/merge-edits";
import { typedOver, withRenames } from "@/components/routes/typed-over";
import { forAll } from "../support/property";

test("two people's changes to a train are both kept, and mine where we changed one field", () => {
  const second = { id: 1, name: "Second", seats: [100] };
  const base = { name: "T", calendar: { operatingDays: [1, 2, 3], exceptions: [] }, classes: [second] };
  const theirs = {
    name: "U",
    calendar: { operatingDays: [1, 2], exceptions: [{ date: "2025-03-05", runs: false }] },
    classes: [
      { ...second, name: "Standard" },
      { id: 2, name: "First", seats: [20] },
    ],
  };
  const mine = {
    name: "V",
    calendar: { operatingDays: [2, 3], exceptions: [] },
    classes: [
      { ...second, seats: [90] },
      { name: "Club", seats: [5] },
    ],
  };
  expect(mergeEdits(base, mine, theirs)).toEqual({
    name: "V",
    calendar: { operatingDays: [2], exceptions: theirs.calendar.exceptions },
    classes: [{ id: 1, name: "Standard", seats: [90] }, mine.classes[1], theirs.classes[1]],
  });
});

test("a merged route has the stops that either added, lacks those that either removed, and keeps each one's order", () => {
  const line = [..."ABCDEFGH"];
  const route = (names) => ({ stops: names.map((station) => ({ station })) });
  forAll(fc.tuple(fc.subarray(line), fc.subarray(line), fc.subarray(line)), ([base, mine, theirs]) => {
    const merged = mergeEdits(route(base), route(mine), route(theirs)).stops.map(({ station }) => station);
    const stays = (name) =>
      base.includes(name)
        ? [mine, theirs].every((own) => own.includes(name))
        : [...mine, ...theirs].includes(name);
    expect(merged.toSorted()).toEqual(line.filter(stays));
    expect(merged.filter((name) => theirs.includes(name))).toEqual(theirs.filter(stays));
  });
});

describe("a stop that is typed over", () => {
  const stored = [
    { station: "a", name: "Aston", code: "1" },
    { station: "b", name: "Bourne", code: null, formerNames: ["Old Bourne"] },
  ];
  const sent = (stops, renames) => withRenames({ stops }, typedOver(stored, stops), renames).stops;

  test.each([{ name: "BOURNE" }, { code: "2" }, { name: "Old Bourne" }])(
    "with %j can only be a rename",
    (typed) => {
      expect(sent([stored[0], { ...stored[1], ...typed }])[1].isRenamed).toBe(true);
    },
  );

  test("with another name is another station, without the old code, unless it is said to be a rename", () => {
    const stops = [{ ...stored[0], name: "Nanjing" }, stored[1]];
    expect([sent(stops)[0], sent(stops, [0])[0]]).toEqual([
      { ...stops[0], code: null },
      { ...stops[0], isRenamed: true },
    ]);
  });

  test("is found among pasted stops, and none is in a reversed route", () => {
    expect(
      typedOver(stored, [
        { name: "Aston", code: "1" },
        { name: "Dale", code: null },
      ]),
    ).toMatchObject([{ position: 1, old: stored[1] }]);
    expect(typedOver(stored, stored.toReversed())).toEqual([]);
  });
});
