import { labelledStops } from "@/components/charts/labelled-stops";
import { heatOf } from "@/components/compare/heat-cells";
import { matrixLayout, neighbour } from "@/components/matrix/matrix-layout";
import { pasteBlock } from "@/components/matrix/paste-block";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { stopsOf } from "../support/lines";

const stops = stopsOf("A B C");
const layout = matrixLayout(ticketsOf(stops));
const paste = (text, from = 0) => pasteBlock(text, stops, layout, from);

test("bare cells are placed from the chosen one, and figures that fall on no ticket are counted", () => {
  expect(paste("1\t2\r\n7\t3\r\n")).toEqual({
    values: new Map([
      [0, 1],
      [1, 2],
      [2, 3],
    ]),
    outside: 1,
    isByName: false,
  });
  expect(paste("5\n6", 1).values).toEqual(
    new Map([
      [1, 5],
      [2, 6],
    ]),
  );
});

test("cells with station names are placed by them, without totals", () => {
  expect(paste("From\tc\tb\tTotal\nB\t1.234,5\t-\t9\nA\t2.000\t\t9\nTotal\t9\t9\t9").values).toEqual(
    new Map([
      [2, 1234.5],
      [1, 2000],
      [0, null],
    ]),
  );
});

test("a bad cell or an unknown station stops the whole paste", () => {
  expect(() => paste("1\tx")).toThrow('Row 1, column 2 of the pasted cells: "x"');
  expect(() => paste("\tB\tZ\nA\t1\t2")).toThrow('"Z" is not a stop');
});

test("arrow keys skip cells that are not sold, and stop at the edge", () => {
  expect([neighbour(layout, 1, 1, 0), neighbour(layout, 0, 1, 0), neighbour(layout, 2, 0, -1)]).toEqual([
    2, 0, 2,
  ]);
});

test("a quota has one colour under every rule, and no seat differs from no demand", () => {
  const [claims, small, large] = [
    [90, 90, 0, 5],
    [10, 11, 0, 0],
    [10, 90, 0, 5],
  ];
  const [a, b] = [small, large].map(
    (quotas) =>
      heatOf("quota", claims, { planned: quotas, served: quotas, marks: quotas.map(() => "kept") }, quotas, [
        small,
        large,
      ]).cells,
  );
  expect(a[0].style).toBe(b[0].style);
  expect(a[2].style).not.toEqual(a[3].style);
});

test("a crowded axis keeps its termini and bottlenecks", () => {
  expect([...labelledStops(11, 3, [5])].sort((a, b) => a - b)).toEqual([0, 5, 10]);
});
