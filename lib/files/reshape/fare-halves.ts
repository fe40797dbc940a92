import { InputError, questionError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import type { Row } from "../table/table";
import { parseNumber } from "../values/numbers";
import { mentions } from "../values/vocabulary";
import { matrixCells } from "./matrix-cells";
import { rebuilt } from "./rewrite";
import type { Step } from "./step";

type Half = "upper" | "lower";

/** The way back may cost a little more, but seldom by this much for every pair. */
const CLASS_GAP = 1.2;

/** The classes of a title such as "Upper right: business class. Lower left: standard class". */
function classesIn(titles: Row[]): Record<Half, string> | undefined {
  const parts = titles.flatMap(({ cells }) => cells.flatMap((cell) => cell.split(/[.;,]\s+/)));
  const [upper, lower] = (["upper", "lower"] as const).map((half) =>
    parts
      .map((part) => part.split(/\s*[:=]\s*/))
      .find(([place, name]) => name && mentions(place!, half))?.[1]
      ?.replace(/( class)?\.?$/i, ""),
  );
  return upper && lower ? { upper, lower } : undefined;
}

/** A square of fares may hold one class above its diagonal and another below, each for both directions. */
export const splitFareHalves: Step = (table, { kind, options, matrixIn }) => {
  const { sample } = table;
  const isOpen = kind === "fares" && options.shape !== "long" && options.half !== "both";
  const matrix = isOpen
    ? matrixIn(sample, { headerLine: table.headerLine ?? options.headerLine })
    : undefined;
  if (!matrix) return undefined;
  const { header } = matrix;
  const places = new Map(matrix.valueColumns.map((column) => [nameKey(header.cells[column] ?? ""), column]));
  const body = sample.filter(({ line }) => line > header.line);
  const cells = matrixCells({ ...matrix, origins: "rows" }, body, []).flatMap((row) => {
    const [down, across] = row.cells.slice(0, 2).map((name) => places.get(nameKey(name)));
    if (down === across) return [];
    const half: Half = (down ?? 0) < (across ?? 0) ? "upper" : "lower";
    const text = row.cells[2]!;
    const fare =
      row.numbers?.[2] ?? parseNumber(text, "point", "money") ?? parseNumber(text, "comma", "money") ?? NaN;
    return { row, half, fare, pair: [down, across].sort().join() };
  });
  const classes = classesIn(sample.filter(({ line }) => line < header.line));

  if (!options.half) {
    const lower = new Map(cells.filter(({ half }) => half === "lower").map(({ pair, fare }) => [pair, fare]));
    const ratios = cells.flatMap(({ half, pair, fare }) =>
      half === "upper" && lower.has(pair) ? fare / lower.get(pair)! : [],
    );
    const differ =
      ratios.length > 2 &&
      (ratios.every((ratio) => ratio >= CLASS_GAP) || ratios.every((ratio) => ratio <= 1 / CLASS_GAP));
    if (!differ && !(classes && ratios.length > 0)) return undefined;
    throw questionError({
      text: "The fares above the diagonal differ throughout from those below it, as if each half were a class. Which should be read?",
      flag: `--half ${classes ? "classes|" : ""}upper|lower|both`,
      choices: [
        ...(classes
          ? [
              {
                label: `Both, as the classes ${classes.upper} and ${classes.lower}`,
                options: { half: "classes" },
              },
            ]
          : []),
        { label: "The upper half, for both directions", options: { half: "upper" } },
        { label: "The lower half, for both directions", options: { half: "lower" } },
        { label: "Both: each half is a direction", options: { half: "both" } },
      ],
    });
  }
  const asClasses = options.half === "classes";
  if (asClasses && !classes)
    throw new InputError('no title names the class of each half, as "Upper: First. Lower: Second" would');
  const rows = cells.flatMap(({ row, half }) => {
    if (!asClasses && half !== options.half) return [];
    const [from = "", to = "", fare = ""] = row.cells;
    return [
      [from, to],
      [to, from],
    ].map((pair) => ({ ...row, cells: [...pair, fare, asClasses ? classes![half] : ""] }));
  });
  const note = `${asClasses ? "Each half of the matrix was taken as a class" : `The ${options.half} half of the matrix was read`}, for both directions.`;
  return rebuilt(
    table,
    header.line,
    ["origin", "destination", "fare", ...(asClasses ? ["class"] : [])],
    rows,
    note,
  );
};
