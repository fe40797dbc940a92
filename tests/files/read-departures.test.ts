import { readDepartures } from "@/lib/files/departures/read-departures";
import { asideIn, fileOf, refusalOf } from "../support/files";

const STOPS = ["train,station,code,seats", "G1,Zürich HB,007,9", "G1,Bern,BN,9", "G1,Genève,GE,"];
const HEADER = "origin,destination,passengers";

async function read({ stops = STOPS, demand = [HEADER, "007,BN,1"], fares }, options = {}) {
  const tallies = {};
  const files = { stops: fileOf(stops), demand: fileOf(demand, "demand"), fares: fares && fileOf(fares) };
  const departures = await readDepartures(files, options, ({ name }, tally) => (tallies[name] = tally));
  return { ...departures[0], departures, aside: asideIn(tallies.demand) };
}

describe("demand", () => {
  test("stations match by code or name, whatever the case, accents or spacing", async () => {
    const { demand } = await read({ demand: [HEADER, "007,bern,1", "ZURICH  HB,geneve,2", "bn,GE,3"] });
    expect(demand).toEqual([1, 2, 3]);
  });

  test.each([
    ["Zurich HBF", "Zürich HB (007)"],
    ["7", "Zürich HB (007)"],
  ])("%s is suggested as %s, never assumed", async (name, label) => {
    const demand = [HEADER, `${name},Bern,1`];
    const { questions } = await refusalOf(read({ demand }));
    expect(questions[0].choices.map((choice) => choice.label)).toEqual([label]);
    expect((await read({ demand }, { stations: { [name]: "007" } })).demand).toEqual([1, 0, 0]);
    expect((await read({ demand: [...demand, "BN,GE,1"] }, { skipUnknown: true })).aside).toEqual({
      "unknown-station": 1,
    });
  });

  test("a code that contradicts its name is a fault", async () => {
    const { faults } = await refusalOf(read({ demand: [`origin code,${HEADER}`, "007,Bern,GE,1"] }));
    expect(faults).toEqual([expect.stringMatching(/^2 origin: the code "007" belongs to "Zürich HB"/)]);
  });

  test("the mean is over the train's own dates, with an absent pair as zero", async () => {
    const demand = [
      `train,date,${HEADER}`,
      "G1,2025-01-01,007,BN,4",
      "G1,2025-01-02,BN,GE,2",
      "G9,2025-01-03,007,BN,7",
    ];
    expect(await read({ demand })).toMatchObject({ demand: [2, 0, 1], aside: { "unknown-train": 1 } });
    expect((await read({ demand }, { date: "2025-01-02" })).demand).toEqual([0, 0, 2]);
  });

  test("rows for the other direction go to the reverse train, or are reported", async () => {
    const demand = [HEADER, "007,BN,1", "GE,BN,5", "BN,BN,9"];
    expect((await read({ demand })).aside).toEqual({ opposite: 1, "same-station": 1 });
    const stops = [...STOPS, "G2,Genève,GE,9", "G2,Bern,BN,9", "G2,Zürich HB,007,"];
    expect((await read({ stops, demand })).departures.map((train) => train.demand)).toEqual([
      [1, 0, 0],
      [5, 0, 0],
    ]);
  });

  test("classes are not added up unasked", async () => {
    const demand = [`class,${HEADER}`, "First,007,BN,1", "Second,007,BN,2"];
    expect((await refusalOf(read({ demand }))).faults).toEqual([
      expect.stringMatching(/^3 class: .*no classes/),
    ]);
    expect((await read({ demand }, { columns: { class: "none" } })).demand).toEqual([3, 0, 0]);
  });
});

describe("fares", () => {
  test.each([
    [["Von;Nach;Preis", "007;BN;1.018,50 €", "BN;GE;7 €"]],
    [["from,to,fare_cents", "007,BN,101850", "BN,GE,700"]],
    [["From/To,Bern,Genève", "007,1018.50,", "Bern,,7"]],
  ])("%j gives exact amounts", async (fares) => {
    expect((await read({ fares })).fares).toEqual(["1018.5", null, "7"]);
  });

  test("a fare holds for the way back only if the user says so", async () => {
    const fares = ["from,to,fare", "BN,007,5"];
    expect((await read({ fares })).fares).toEqual([null, null, null]);
    expect((await read({ fares }, { bothWays: true })).fares).toEqual(["5", null, null]);
  });

  test.each([
    [["from,to,Min price,Max price", "007,BN,5,9"], { flags: ["--column fare=NAME"] }],
    [["from,to,fare,kind", "007,BN,5,Saver", "007,BN,9,Flex"], { flags: ["--where COLUMN=VALUE"] }],
    [
      ["from,to,fare", "007,BN,€5", "BN,GE,£9"],
      { faults: [expect.stringMatching(/^3 fare: .*one currency/)] },
    ],
    [["from,to,fare", "007,BN,-5"], { faults: ['2 fare: "-5" is negative'] }],
  ])("%j is refused", async (fares, refusal) => {
    expect(await refusalOf(read({ fares }))).toMatchObject(refusal);
  });
});
