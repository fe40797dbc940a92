import fc from "fast-check";
import { sum } from "@/lib/collections";
import { totalsByBucket, totalsByPair } from "@/lib/rail/network/buckets";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { stopsOf } from "../support/lines";
import { planDeparture, planningOf } from "../support/planning";
import { forAll } from "../support/property";
import { inBuckets } from "./arbitrary-lines";

const STOPS = stopsOf("A B C D E F G H I J K L");
const PAIRS = ticketsOf(STOPS);
const train = (demand, shares, seats = 1000) =>
  inBuckets({ stops: STOPS, seats: STOPS.slice(1).map(() => seats), demand, fares: demand.map(() => null) }, [
    { buckets: shares.map((share, place) => ({ name: `B${place}`, share: share / sum(shares), price: 1 })) },
  ]);

test("every bucket's demand adds up to its share, and every pair's to its own", () =>
  forAll(
    fc.tuple(
      fc.array(fc.nat(7), { minLength: PAIRS.length, maxLength: PAIRS.length }),
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 6 }),
    ),
    ([demand, shares]) => {
      const { tickets, claims, demand: exact } = planningOf(train(demand, shares));
      expect(totalsByPair(tickets, claims)).toEqual(demand);
      claims.forEach((claim, ticket) => expect(Math.abs(claim - exact[ticket])).toBeLessThan(1));
      totalsByBucket(tickets, claims).forEach((total, bucket) =>
        expect(Math.abs(total - (sum(demand) * shares[bucket]) / sum(shares))).toBeLessThan(1),
      );
    },
  ));

test.each(["cea", "cel", "cp"])("under %s, two halves get the same seats to within one", async (rule) => {
  const { tickets, outcome } = await planDeparture(
    train(
      PAIRS.map(() => 10),
      [1, 1],
      111,
    ),
    rule,
  );
  const [first, second] = totalsByBucket(tickets, outcome.quotas);
  expect(Math.abs(first - second)).toBeLessThanOrEqual(1);
  expect(Math.max(...outcome.loads)).toBe(111);
});
