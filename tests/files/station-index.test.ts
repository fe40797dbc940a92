import { StationIndex } from "@/lib/files/matching/station-index";
import { nameKey } from "@/lib/rail/network/name-key";

const index = new StationIndex([
  { name: "Zürich HB", code: "007", aliases: ["Zurich Main", "Bern"] },
  { name: "Bern", code: "BN" },
  { name: "Newport", code: "NWP" },
  { name: "Newport", code: "NWE" },
  { name: "Terminal 1", code: "T" },
  { name: "北京南", code: "VNP" },
]);
const codesOf = (stations) => stations.map(({ code }) => code);

test.each([
  ["Łódź  Fabryczna", "lodz fabryczna"],
  ["Gießen", "GIESSEN"],
  ["Ｇ１", "g 1"],
  ["L’Isle", "l'isle"],
])("%s is %s", (a, b) => {
  expect(nameKey(a)).toBe(nameKey(b));
});

test.each([
  ["007", "7"],
  ["5379.10", "5379.1"],
  ["かさま", "かざま"],
])("%s is not %s", (a, b) => {
  expect(nameKey(a)).not.toBe(nameKey(b));
});

test.each([
  ["007", ["007"]],
  ["zurich main", ["007"]],
  ["Bern", ["BN"]],
  ["Newport", ["NWP", "NWE"]],
  ["Zurich", []],
])("%s finds %j", (text, codes) => {
  expect(codesOf(index.find(text))).toEqual(codes);
});

test.each([
  ["Zurich", ["007"]],
  ["7", ["007"]],
  ["Terminl 1", ["T"]],
  ["Terminal 2", []],
  ["北京", ["VNP"]],
  ["Oslo", []],
])("%s is near %j", (text, codes) => {
  expect(codesOf(index.near(text))).toEqual(codes);
});
