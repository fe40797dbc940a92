import fc from "fast-check";
import { largestFirst } from "@/lib/demand/sales/largest-first";
import { forAll } from "../../support/property";

test("times come in the order that a stable sort gives", () => {
  const time = fc.oneof(fc.double({ min: -2, max: 400, noNaN: true }), fc.constantFrom(0, 1, 1.5));
  forAll(fc.array(time, { maxLength: 200, size: "max" }), (times) =>
    expect([...largestFirst(times)]).toEqual([...times.keys()].sort((a, b) => times[b] - times[a])),
  );
});
