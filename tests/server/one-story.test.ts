import { read, utils } from "@e965/xlsx";
import { withTerms } from "@/components/api/with-terms";
import { entriesOf } from "@/components/compare/entries";
import { comparisonOf, settingsFor, VIEW, viewOfAim } from "@/components/compare/view";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { sum, unique } from "@/lib/collections";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { totalsByPair } from "@/lib/rail/network/buckets";
import * as api from "@/lib/server/operations";
import { addDays } from "@/lib/service-date";
import { withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { textOf } from "../support/network";
import { sendTotals, trainOnSale } from "../support/on-sale";
import { csvRows } from "../support/outside";
import { addSmallTrain, cancelling, editTrain, exported, publishNew } from "../support/plans";

withTestDatabase();

const DATE = "2025-03-10";
const OWN_RULE = { groups: [{ name: "Long", tickets: { minSegments: 2 }, speeds: [2] }] };
const PLAIN = VIEW.parse({ date: DATE, rules: RULE_IDS, settings: { ownRule: OWN_RULE } });
const selling = (settings) => ({ asSet: "all", settings: { ...PLAIN.settings, ...settings } });
const WAYS = {
  "what suits each rule": {},
  "quotas and a pool": selling({ poolShare: 0.1, releaseDays: 3 }),
  ceilings: selling({ ceilings: true }),
  "rigid quotas": selling({ rigid: true }),
  "quotas for some": selling({ poolOnly: { maxSegments: 1 } }),
  "quotas for some under one rule": { ...selling({ poolOnly: { maxSegments: 1 } }), asSet: "cp" },
  "first come": selling({ poolOnly: {} }),
  "one aim among the rules": viewOfAim(PLAIN, "fair"),
};
const STATES = {
  "before the sale": async () => {},
  "on sale": () => sendTotals(DATE, [30, 20, 8]),
  "on sale in buckets": async () => {
    await load([["bucket,share,price", "Full,60%,100%", "Saver,40%,50%"]]);
    await sendTotals(DATE, [30, 20, 8]);
  },
};

async function pricedTrain() {
  const { trainId } = await trainOnSale();
  await api.saveFares({ trainId, fares: ["10", "25", "10"] });
  return trainId;
}

async function workbookOf({ content }) {
  const chunks = [];
  for await (const chunk of content) chunks.push(chunk);
  return read(Buffer.concat(chunks)).Sheets;
}

/** A rule's controls in some rows of a file, whose columns may end in the rule's id. */
const controlsIn = (rows, suffix = "") =>
  Object.fromEntries(
    ["quota", "ceiling", "planned", "selling", "release_date"].map((column) => [
      column,
      rows.map((row) => String(row[column + suffix] ?? row[column] ?? "")),
    ]),
  );

describe.each(Object.keys(STATES))("%s", (state) => {
  test.each(Object.keys(WAYS))(
    "under %s, the screen, the files and a saved plan agree for every rule",
    async (way) => {
      const trainId = await pricedTrain();
      await STATES[state]();
      const view = { ...PLAIN, ...WAYS[way] };
      const request = comparisonOf(view, trainId);
      const compared = withTerms(await api.compare(request));
      const file = async (changes) =>
        csvRows(await textOf(await api.exportComparison({ ...request, ...changes })));
      const [sideBySide, short] = [await file({}), await file({ file: "short" })];
      const sheets = await workbookOf(await api.exportComparison({ ...request, file: "workbook" }));
      const { sales } = await api.simulateSales(request);
      const entries = entriesOf(compared);
      expect(entries.map(({ id }) => id)).toEqual(view.rules);

      for (const [place, { id: rule, planned, quotas, ceilings, outcome, planning }] of entries.entries()) {
        const onScreen = {
          quota: quotas.map(String),
          ceiling: ceilings.map((ceiling) => String(ceiling ?? "")),
          planned: planned.map(String),
          selling: planned.map(() => outcome.selling),
          release_date: planned.map(() =>
            outcome.releaseDays === null ? "" : addDays(DATE, -outcome.releaseDays),
          ),
        };
        const { id } = await api.createPlan({
          trainId,
          date: DATE,
          rule,
          settings: settingsFor(view, rule, compared),
        });
        expect(controlsIn(await file({ rules: [rule] }))).toEqual(onScreen);
        expect(controlsIn(sideBySide, `_${rule}`)).toEqual(onScreen);
        expect(controlsIn(utils.sheet_to_json(sheets["All controls"], { defval: "" }), `_${rule}`)).toEqual(
          onScreen,
        );
        expect(controlsIn(await exported({ ids: [id] }))).toEqual(onScreen);
        expect(short.map((row) => Object.values(row).at(place - entries.length))).toEqual(onScreen.planned);
        const matrix = Object.values(sheets)[place];
        expect([matrix.B3.v, matrix.C3.v, matrix.C4.v]).toEqual(totalsByPair(compared.tickets, planned));
        const saved = await api.getPlan({ id });
        expect(saved.sales.plans[0]).toEqual(sales.plans[place]);
        expect(describeQuota(planning, outcome, 0)).toBe(
          describeQuota(withTerms(saved.comparison), saved.comparison.outcomes[0], 0),
        );
        expect(sum(planned)).toBeGreaterThan(90);
      }
    },
  );
});

test("an aim's policy leaves the paper's rules as they were", async () => {
  const trainId = await pricedTrain();
  const papers = async (view) => (await api.compare(comparisonOf(view, trainId))).outcomes.slice(0, 3);
  const view = { ...PLAIN, seats: 40 };
  expect(await papers({ ...view, ...viewOfAim(view, "fair") })).toEqual(await papers(view));
});

test("the short file and the workbook say which seats are not kept", async () => {
  const request = {
    trainId: await pricedTrain(),
    demand: "undated",
    rules: ["cea", "revenue"],
    asSet: "revenue",
    settings: { ceilings: true },
  };
  expect(await textOf(await api.exportComparison({ ...request, file: "short" }))).toBe(
    [
      'origin,destination,demand,Equal seats (CEA),"Most revenue, sold by ceilings"',
      "Aston,Bourne,90,50,40",
      "Aston,Carlton,60,50,60",
      "Bourne,Carlton,53,50,40\n",
    ].join("\n"),
  );
  const [kept, capped] = Object.values(
    await workbookOf(await api.exportComparison({ ...request, file: "workbook" })),
  );
  expect([kept.B3.w, capped.B3.w, capped.C3.w]).toEqual(["50", "≤40", "~60"]);
  expect(capped.A1.v).toContain("≤ is the most that it may sell");
});

test("the selling column tells first come from cp, and a departure that does not run", async () => {
  const trainId = await pricedTrain();
  await publishNew({ trainId, settings: { poolOnly: {} } });
  await editTrain(trainId, cancelling(DATE));
  expect(unique((await exported()).map(({ date, selling }) => `${date} ${selling}`))).toEqual([
    " first-come",
    `${DATE} closed`,
  ]);
});

describe("the plan in force", () => {
  const LONG = { origin: "Aston", destination: "Carlton" };
  let trainId;
  beforeEach(async () => {
    trainId = await pricedTrain();
    await publishNew({ trainId, date: DATE, settings: { releaseDays: 1 } });
  });
  const inForce = async (changes) => (await api.compare({ trainId, date: DATE, ...changes })).inForce;

  test.each([
    [{ seats: 50 }, "these seats"],
    [{ settings: { blocked: [{ seats: 50 }] } }, "these seats"],
    [{ settings: { ticketLimits: [{ ...LONG, closed: true }] } }, "these limits"],
    [{ settings: { caps: [{ tickets: {}, max: 60 }] } }, "these limits"],
    [{ settings: { ticketLimits: [{ ...LONG, min: 55 }] } }, "Aston → Carlton fewer seats"],
  ])("is marked, and never fuller than the train, under %j", async (changes, cause) => {
    const { misfit, scorecard } = await inForce(changes);
    expect(misfit).toContain(cause);
    expect(scorecard.loadFactor).toBeLessThanOrEqual(1);
    expect(
      (await api.simulateSales({ trainId, date: DATE, ...changes })).inForce.loadFactor,
    ).toBeLessThanOrEqual(1);
  });

  test("is marked for a minimum that it plans but does not keep", async () => {
    await publishNew({ trainId, date: DATE, settings: { ceilings: true } });
    expect((await inForce({ settings: { ticketLimits: [{ ...LONG, min: 5 }] } })).misfit).toContain(
      "fewer seats",
    );
  });

  test("is marked after the train itself has lost seats, but not for sales or more seats", async () => {
    await sendTotals(DATE, [70, 20, 8]);
    expect([(await inForce()).misfit, (await inForce({ seats: 200 })).misfit]).toEqual([null, null]);
    await load([["train,date,seats", `T,${DATE},95`]]);
    expect((await inForce()).misfit).toContain("these seats");
  });
});

test("Compare opens on the last train or else the busiest, and on its class under most pressure", async () => {
  expect(await api.findTrainToCompare({})).toEqual({ trainId: null });
  const roomy = await addSmallTrain("Roomy", { seats: 500 });
  const { trainId } = await addSmallTrain("Busy", { classes: ["First", "Second", "Empty"] });
  await api.saveDemand({ trainId, class: "First", passengers: [9, 6, 5] });
  await api.saveDemand({ trainId, class: "Empty", passengers: [0, 0, 0] });
  const opened = async (last) => (await api.findTrainToCompare({ last })).trainId;
  expect([await opened(), await opened(roomy.trainId), await opened(99)]).toEqual([
    trainId,
    roomy.trainId,
    trainId,
  ]);
  expect((await api.listClassPressures({ trainId })).items).toEqual([
    { className: "Second", refused: 50, load: 1.5 },
    { className: "First", refused: 0, load: 0.15 },
    { className: "Empty", refused: 0, load: 0 },
  ]);
});

test("a download of plans follows the search", async () => {
  for (const name of ["North", "South"]) {
    const { trainId } = await addSmallTrain(name);
    await publishNew({ trainId });
    await editTrain(trainId, cancelling("2199-01-01"));
  }
  expect(unique((await exported({ search: "sou" })).map(({ train }) => train))).toEqual(["South"]);
});
