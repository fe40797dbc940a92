import { meanDemand } from "@/lib/demand/history/sales-day";

const day = (...passengers) => ({ passengers: Float64Array.from(passengers) });

test("a day with no sales lowers a ticket's mean, and one on which it was not offered does not", () => {
  expect(meanDemand(3, [day(4, 4, NaN), day(0, NaN, NaN)])).toEqual([2, 4, 0]);
});

test("with no days, there is no demand", () => {
  expect(meanDemand(2, [])).toEqual([0, 0]);
});
