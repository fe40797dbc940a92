import { store, transaction } from "@/lib/server/db/database";
import { remembered, remembering } from "@/lib/server/db/remember";
import { fields, floats, integers, packed, selectArrays, words } from "@/lib/server/db/select-arrays";
import { rows, withTestDatabase } from "../support/database";

withTestDatabase({ keep: true });

test("arrays come back exactly, and a null one is empty", async () => {
  const [row] = await selectArrays(
    store(),
    {
      counts: integers("'{-1,0,2147483647}'::int[]"),
      none: integers("NULL::int[]"),
      figures: floats("ARRAY[0.1::float8 + 0.2, 'NaN', 1e-300]"),
      empty: floats("'{}'::float8[]"),
      stops: packed("'{0,299}'::smallint[]"),
      flags: packed("'{t,f}'::boolean[]"),
      lack: words("NULL::text"),
      facts: fields(`'上海' AS name, '2025-03-01'::date AS date`),
    },
    "",
    [],
  );
  expect(row).toEqual({
    counts: [-1, 0, 2147483647],
    none: [],
    figures: [0.1 + 0.2, NaN, 1e-300],
    empty: [],
    stops: Float64Array.of(0, 299),
    flags: Float64Array.of(1, 0),
    lack: null,
    facts: { name: "上海", date: "2025-03-01" },
  });
});

test.each([0, 1, 40])("%i rows that are longer than a network packet all arrive", async (count) => {
  const found = await transaction((tx) =>
    selectArrays(
      tx,
      { all: packed("array_fill(n::float8, '{20000}')") },
      "FROM generate_series(1, $1::int) n",
      [count],
    ),
  );
  expect(found.map(({ all }) => all.reduce((total, value) => total + value) / 20_000)).toEqual(
    Array.from({ length: count }, (_, index) => index + 1),
  );
});

test("a value is only ever text, whatever it holds", async () => {
  const text = `King's Cross \\ "$2" $& {a,b}`;
  const columns = { one: words("$1::text"), listed: words("($2::text[])[2]") };
  expect(await selectArrays(store(), columns, "", [text, ["a", text]])).toEqual([
    { one: text, listed: text },
  ]);
});

test("an error part of the way through is thrown, and the database can still be used", async () => {
  const columns = { all: integers("ARRAY[1 / (3 - n)]") };
  await expect(selectArrays(store(), columns, "FROM generate_series(1, 5) n", [])).rejects.toThrow(
    "division by zero",
  );
  expect(await rows("SELECT 1 AS one")).toEqual([{ one: 1 }]);
});

test("only a remembering store remembers, and only the last of each kind", async () => {
  async function loadsFor(from) {
    const loaded = [];
    for (const [kind, key] of ["a1", "b1", "a1", "a2", "a1", "b1"])
      await remembered(from, kind, key, async () => loaded.push(kind + key));
    return loaded.join(" ");
  }
  expect(await loadsFor(store())).toBe("a1 b1 a1 a2 a1 b1");
  expect(await loadsFor(remembering(store()))).toBe("a1 b1 a2 a1");
});
