import { readCoaches } from "@/lib/files/coaches/read-coaches";
import { kindOfTable } from "@/lib/files/layout/kind-of-table";
import { openTable } from "@/lib/files/layout/open-table";
import { StationBook } from "@/lib/files/matching/station-book";
import { TrainMatcher } from "@/lib/files/matching/train-matcher";
import { openReading } from "@/lib/files/records/open-reading";
import { fileOf, refusalOf, trainsIn } from "../support/files";

const kindOf = async (lines) => kindOfTable(await openTable(fileOf(lines), {}), "table.csv", {});

async function coachesIn(lines, options = {}, stops = ["Aston", "Bourne", "Carlton"]) {
  const book = new StationBook();
  const trains = await trainsIn(["train,station", ...stops.map((name) => `G1,${name}`)], {}, book);
  const reading = await openReading(fileOf(lines), "coaches", options);
  const found = await readCoaches(reading, new TrainMatcher(trains, book, reading.ledger, options), book);
  return found.get(0).classes[0].coaches.map(({ name, seats, from, to }) => `${name} ${seats} ${from}-${to}`);
}

test.each([
  "Train No,Coach No.,Capacity,From station,To station",
  "Train,Carriage,Berths,Origin,Destination",
  "Zug,Wagennummer,Sitzplätze,Von,Nach",
  "Train,N° de voiture,Places,Origine,Destination",
  "Tren,Coche,Plazas,Origen,Destino",
  "Treno,Carrozza,Posti,Da,A",
  "Comboio,Carruagem,Lugares,Origem,Destino",
  "Trein,Rijtuig,Zitplaatsen,Van,Naar",
  "Pociąg,Nr wagonu,Liczba miejsc,Od,Do",
  "Поезд,Номер вагона,Количество мест,Откуда,Куда",
  "车次,车厢号,定员,起点站,终点站",
  "車次,車廂,座位數,起站,迄站",
  "列車,号車,座席数,発駅,着駅",
  "열차,호차,좌석수,출발역,도착역",
  "ट्रेन,कोच,सीटें,से,तक",
])("%s heads a table of coaches", async (header) => {
  const lines = [header, "G1,01,60,,", "G1,02,40,Bourne,Carlton"];
  expect(await kindOf(lines)).toBe("coaches");
  expect(await coachesIn(lines)).toEqual(["01 60 0-2", "02 40 1-2"]);
});

test.each([
  ["demand", "date,origin,destination,coach,seats", "2025-01-01,A,B,1,2"],
  ["demand", "origin,destination,coach,seats,passengers", "A,B,1,80,2"],
  ["stops", "station,coach,seats", "A,1,80"],
  ["seats", "train,coaches,seats", "G1,8,640"],
])("a table of %s is not taken for coaches", async (kind, ...lines) => {
  expect(await kindOf(lines)).toBe(kind);
});

test("totals and coaches with no seats are set aside, and a dash is the end of the route", async () => {
  const lines = ["Formation", "coach,seats,from,to", "A,60,-,Bourne", "Diner,0,,", "B,40,,", "Total,100,,"];
  expect(await coachesIn(lines)).toEqual(["A 60 0-1", "B 40 0-2"]);
});

test("filling blank labels does not give a coach the stations of the one above", async () => {
  const lines = ["train,coach,seats,from,to", "G1,1,60,Bourne,Carlton", ",2,40,,"];
  expect(await coachesIn(lines, { blankLabels: "fill" })).toEqual(["1 60 1-2", "2 40 0-2"]);
});

test("on a circular route, the two ends mean all of it", async () => {
  const stops = ["Aston", "Bourne", "Aston", "Carlton", "Aston"];
  expect(await coachesIn(["coach,seats,from,to", "1,9,Aston,Aston"], {}, stops)).toEqual(["1 9 0-4"]);
});

test("stations under a header that is not known are asked about", async () => {
  const lines = ["coach,seats,Uncoupled", "1,60,", "2,40,Bourne"];
  expect((await refusalOf(coachesIn(lines))).flags).toEqual(["--column origin=NAME, or origin=none"]);
  const columns = { origin: "none", destination: "Uncoupled" };
  expect(await coachesIn(lines, { columns })).toEqual(["1 60 0-2", "2 40 0-1"]);
});

test("every fault is named with its line", async () => {
  const lines = [
    "coach,seats,from,to",
    "1,60,Carlton,Aston",
    "2,many,,",
    ",5,Aston,",
    "4,5,Elsewhere,",
    "5,5,,",
    "5,6,,",
    "6,5,Carlton,",
  ];
  expect((await refusalOf(coachesIn(lines))).faults).toEqual([
    '2 to: the train does not run from "Carlton" to "Aston". A coach must join before it leaves',
    '3 seats: "many" is not a number',
    "4 coach: the coach is blank",
    '5 from: train G1 does not call at "Elsewhere"',
    '7 : the class has another coach "5"',
    '8 from: the train does not run from "Carlton" to "Carlton". A coach must join before it leaves',
  ]);
});
