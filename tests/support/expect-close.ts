export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(actual).toHaveLength(expected.length);
  const allowed = (index) => (Array.isArray(tolerance) ? tolerance[index] : tolerance);
  // Values within tolerance are swapped for the expected one, so that a failure shows only the wrong ones.
  const seen = actual.map((value, index) =>
    Math.abs(value - expected[index]) <= allowed(index) ? expected[index] : value,
  );
  expect(seen).toEqual(expected);
}
