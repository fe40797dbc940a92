import { sum } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { store } from "@/lib/server/db/database";
import { loadHistory } from "@/lib/server/demand/history";
import { loadTrains } from "@/lib/server/network/trains";
import { railquota } from "../support/command";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { dataFile, demandWhere } from "./data-folder";

withTestDatabase({ keep: true });

const FILES = ["demand", "seats-by-date", "stops"].map((name) => dataFile(`china-rail-2015/${name}.csv`));
const DATE = "2015-01-04";
beforeAll(() => load(FILES));

async function g03() {
  const { stops, classes } = (await loadTrains(store())).find(({ name }) => name === "G03");
  const [{ passengers }] = await loadHistory(store(), classes[0].id, stops, { from: DATE, to: DATE });
  const tickets = ticketsOf(stops);
  return {
    stops,
    demand: [...passengers],
    loadsOf: (amounts) => segmentLoads(stops.length - 1, tickets, amounts),
  };
}

test("all 30 trains load with all their demand", async () => {
  const lengths = (await loadTrains(store())).map(({ stops }) => stops.length);
  expect([lengths.length, Math.min(...lengths), Math.max(...lengths)]).toEqual([30, 4, 33]);
  expect(await demandWhere()).toEqual({ pairs: 69_112, passengers: 1_132_432 });
  expect(await rows("SELECT DISTINCT train FROM demand_long")).toHaveLength(30);
});

test("four days have passengers but no seats", async () => {
  expect(
    await rows(
      `SELECT FROM current_seats JOIN current_demand USING ("classId", date) WHERE seats = 0 AND total > 0`,
    ),
  ).toHaveLength(4);
});

test("loading the files again changes nothing", async () => {
  expect((await load(FILES)).map(({ importId }) => importId)).toEqual([null, null, null]);
});

test("G03 has its passengers and peak load", async () => {
  const { demand, loadsOf } = await g03();
  expect([sum(demand), Math.max(...loadsOf(demand))]).toEqual([1405, 545]);
});

test.each([
  ["cea", 1200.4286, 7228.8571, 0],
  ["cel", 1181.5429, 6980.8584, 41],
  ["cp", 1179.8159, 7067.3672, 0],
])(
  "G03 with 400 seats under %s, from the database and by the command",
  async (rule, passengers, seatSegments, unserved) => {
    const { stops, demand, loadsOf } = await g03();
    const planning = planningOf({ stops, seats: loadsOf(demand).fill(400), demand, fares: [] });
    const { exact: allocation } = await allocate(planning, rule);
    const { stdout } = await railquota([
      ...["allocate", "--stops", FILES[2].path, "--demand", FILES[0].path],
      ...`--train G03 --date ${DATE} --seats 400 --rule ${rule} --exact`.split(" "),
    ]);
    const printed = stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => Number(line.split(",")[6]));
    for (const quotas of [allocation, printed]) {
      expect(sum(quotas)).toBeCloseTo(passengers, 3);
      expect(sum(loadsOf(quotas))).toBeCloseTo(seatSegments, 3);
      expect(quotas.filter((quota, ticket) => demand[ticket] > 0 && quota < 1e-9)).toHaveLength(unserved);
    }
  },
);
