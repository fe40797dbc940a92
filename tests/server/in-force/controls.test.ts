import { read, utils } from "@e965/xlsx";
import fc from "fast-check";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { sum } from "@/lib/collections";
import { arrivalsInOrder, bookingRequests } from "@/lib/demand/sales/requests";
import { sellDays } from "@/lib/demand/sales/seller";
import { CONTROL_SHEETS } from "@/lib/files/control-sheets";
import { controlsOf } from "@/lib/rail/controls/controls";
import { nestsIn } from "@/lib/rail/network/buckets";
import * as api from "@/lib/server/operations";
import { seededRandom } from "@/lib/statistics/random";
import { bucketScenarios, inBuckets, scenarios } from "../../rail/arbitrary-lines";
import { rows, withTestDatabase } from "../../support/database";
import { demandIn } from "../../support/files";
import { addPaperTrain, textOf } from "../../support/network";
import { controlsFromFeed, controlsFromFiles, oldPoller, sellOutside } from "../../support/outside";
import { planDeparture } from "../../support/planning";
import {
  addSmallTrain,
  editTrain,
  exported,
  publishedRun,
  publishNew,
  renameStation,
} from "../../support/plans";
import { forAllAsync } from "../../support/property";

withTestDatabase();

const DATE = "2099-01-10";
const WAYS = [
  {},
  { releaseDays: 2 },
  { poolOnly: {} },
  { poolOnly: { maxSegments: 1 }, releaseDays: 2 },
  { rigid: true, poolShare: 0 },
  { ceilings: true, poolShare: 0 },
  { ceilings: true, poolShare: 0, stationFloor: "auto" },
];
const HALF_BEFORE_RELEASE = [{ daysBefore: 2, share: 0.5 }];

async function fromWorkbook(ids) {
  const chunks = [];
  for await (const chunk of (await api.exportPlans({ ids, file: "workbook" })).content) chunks.push(chunk);
  const { Sheets } = read(Buffer.concat(chunks));
  return controlsFromFiles(...Object.values(CONTROL_SHEETS).map((name) => utils.sheet_to_json(Sheets[name])));
}

test("sellers that read only the files, the feed, the views or the workbook sell what the simulation sells", async () => {
  const poller = oldPoller(api.listPublications);
  const seen = { cases: 0, refusing: 0, capped: 0, sold: 0, released: 0, nested: 0 };
  await forAllAsync(
    fc.tuple(
      fc.oneof(scenarios({ stops: 6 }), bucketScenarios({ stops: 4 })),
      fc.constantFrom(...RULE_IDS),
      fc.constantFrom(...WAYS),
      fc.nat(),
    ),
    async ([[inputs, limits, sets = []], rule, way, seed]) => {
      const settings = { ...limits, ...way };
      const route = await api.createRoute({
        name: "Line",
        stops: inputs.stops.map(({ name, km }) => ({ name, km })),
      });
      const { id: trainId } = await api.createTrain({
        name: `T${++seen.cases}`,
        routeId: route.id,
        classes: [{ name: "", seats: inputs.seats }],
      });
      await api.saveDemand({ trainId, passengers: inputs.demand });
      await api.saveFares({ trainId, fares: inputs.fares });
      await api.saveBuckets({ trainId, sets });
      const ids = [await publishNew({ trainId, rule, settings, date: DATE })];
      const plan = await planDeparture(inBuckets(inputs, sets), rule, settings);
      const controls = controlsOf(plan, plan.outcome);
      const random = seededRandom(seed);
      const requests = bookingRequests(
        plan.tickets,
        plan.tickets.map(() => Math.floor(12 * random())),
        "random",
        random,
      );
      const expected = [...sellDays(plan.tickets, controls, arrivalsInOrder(requests, HALF_BEFORE_RELEASE))];
      const dated = [...requests].map((ticket, place) => {
        const { from, to, bucket } = plan.tickets[ticket];
        return [
          `S${from}>S${to}${bucket ? `>${bucket.name}` : ""}`,
          place < Math.round(requests.length / 2) ? "2099-01-07" : "2099-01-08",
        ];
      });

      const [item] = await poller.poll();
      const view = (name, order) =>
        rows(
          `SELECT *${name === "quotas" ? ", release_date::text" : ""} FROM ${name}_long WHERE plan = $1 ORDER BY ${order}`,
          ids,
        );
      const pairs = controlsFromFeed(item).tickets.map(({ pair }) => pair);
      // A view has no order of its own.
      const inOrder = (outside) => ({
        ...outside,
        tickets: outside.tickets.toSorted((a, b) => pairs.indexOf(a.pair) - pairs.indexOf(b.pair)),
      });
      const readers = {
        files: controlsFromFiles(
          await exported({ ids }),
          await exported({ ids, file: "pool" }),
          await exported({ ids, file: "caps" }),
        ),
        feed: controlsFromFeed(item),
        views: controlsFromFiles(
          await view("quotas", "origin, destination"),
          await view("seats", "segment"),
          await view("caps", `"group"`),
        ),
        workbook: await fromWorkbook(ids),
      };
      for (const [reader, outside] of Object.entries(readers))
        expect([reader, sellOutside(inOrder(outside), dated)]).toEqual([reader, expected]);
      seen.refusing += Number(sum(expected) - sum(controls.sold) < requests.length);
      seen.capped += Number(controls.caps.length > 0);
      seen.sold += Number(sum(controls.sold) > 0);
      seen.nested += Number(nestsIn(plan.tickets).length > 0);
      seen.released += Number(controls.releaseDays !== null);
    },
    110,
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test("first come, a closed ticket and rigid quotas are told apart, with what the rule planned", async () => {
  const { trainId } = await addSmallTrain();
  const lines = async (settings) => {
    const { id } = await api.createPlan({ trainId, rule: "cp", date: DATE, settings });
    return (await exported({ ids: [id] })).map(({ quota, ceiling, planned, sold, release_date }) =>
      [quota, ceiling, planned, sold, release_date].join(),
    );
  };
  expect(await lines({ poolOnly: {} })).toEqual(["0,,60,0,", "0,,40,0,", "0,,53,0,"]);
  expect(await lines({ rigid: true })).toEqual(["60,60,60,0,", "40,40,40,0,", "53,53,53,0,"]);
  const ticketLimits = [
    { origin: "Aston", destination: "Bourne", closed: true },
    { origin: "Bourne", destination: "Carlton", sold: 50 },
  ];
  expect(await lines({ ticketLimits, releaseDays: 3 })).toEqual([
    "0,0,0,0,2099-01-07",
    "50,,50,0,2099-01-07",
    "50,,50,50,2099-01-07",
  ]);
});

test.each([[{ poolOnly: {} }], [{ poolOnly: { maxSegments: 1 } }], [{ poolShare: 0.2 }], [{ rigid: true }]])(
  "a plan with %j has one score on Compare, its page, the list and its run",
  async (settings) => {
    const { trainId } = await addPaperTrain();
    const { review } = await publishedRun({ from: DATE, to: DATE, rule: "cea", settings });
    const [{ id, passengers }] = (await api.listPlans({})).items;
    const [page, beside, alike] = [
      await api.getPlan({ id }),
      await api.compare({ trainId, date: DATE }),
      await api.compare({ trainId, date: DATE, settings }),
    ];
    expect(
      [page.scorecard, beside.inForce.scorecard, alike.outcomes[0].sales.scorecard, review.totals].map(
        (score) => score.passengers,
      ),
    ).toEqual(Array(4).fill(passengers));
    expect(passengers).toBeGreaterThan(1600);
  },
);

test("first come scores as the proportional rule, and a pooled ticket's difference is in what it sells", async () => {
  const { trainId } = await addSmallTrain();
  const [quotas, open] = [
    await publishNew({ trainId }),
    await publishNew({ trainId, rule: "cea", settings: { poolOnly: {} } }),
  ];
  expect((await api.compare({ trainId })).inForce.served).toEqual([60, 40, 53]);
  expect((await api.getPlanDifference({ id: open, from: quotas })).changes[0]).toMatchObject({
    before: 60,
    after: 0,
    controls: { before: { served: 60 }, after: { quota: 0, ceiling: null, served: 60 } },
  });
});

test("an exported quota file and workbook read back as they did, and ids outlast a rename", async () => {
  const { trainId } = await addSmallTrain();
  await publishNew({ trainId, date: DATE, settings: { releaseDays: 3 } });
  const { rows: demand } = await demandIn(await textOf(await api.exportPlans({})));
  expect(demand[0]).toBe("T,2099-01-10,,Aston,Bourne,90");
  const { value: workbook } = await (await api.exportPlans({ file: "workbook" })).content.next();
  expect((await demandIn(workbook)).rows[0]).toBe("Aston,Bourne,60");

  const columns = ["train", "origin", "train_id", "class_id", "origin_id"];
  const [before] = await exported({ columns });
  await editTrain(trainId, { name: "U" });
  await renameStation("Aston", { name: "Ashton" });
  expect((await exported({ columns }))[0]).toEqual({ ...before, train: "U", origin: "Ashton" });
  expect((await api.listPublications({})).items.at(-1)).toMatchObject({
    trainId,
    train: "U",
    quotas: [{ origin: "Ashton", originId: before.origin_id }, {}, {}],
  });
  expect(await rows(`SELECT DISTINCT train FROM quotas_long WHERE origin = 'Ashton'`)).toEqual([
    { train: "U" },
  ]);
});
