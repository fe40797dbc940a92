import { FareTable } from "@/lib/rail/network/fares";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { stopsOf } from "../support/lines";

const stops = stopsOf("A B");
const fare = (amount, train = "", className = "") => ({
  train,
  className,
  origin: "A",
  destination: "B",
  amount,
});
const fareAmong = (...fares) => new FareTable(fares).byTicket(stops, ticketsOf(stops), "G1", "First")[0];

test("a train's own fare comes before a class's own, and that before a general one", () => {
  const fares = [fare("4", "g1", "FIRST"), fare("3", "G1"), fare("2", "", "First"), fare("1")];
  expect(fares.map((_, start) => fareAmong(...fares.slice(start)))).toEqual(["4", "3", "2", "1"]);
});

test("fares of another train, class or direction do not apply", () => {
  expect(
    fareAmong(fare("1", "G2"), fare("2", "", "Second"), { ...fare("3"), origin: "B", destination: "A" }),
  ).toBeNull();
});

test("of equals the last holds, and a null withdraws a wider fare", () => {
  expect(fareAmong(fare("1"), fare("2"))).toBe("2");
  expect(fareAmong(fare(null, "G1"), fare("2"))).toBeNull();
});
