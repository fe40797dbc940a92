import { parseDate } from "@/lib/files/values/dates";
import { LANGUAGES } from "@/lib/files/values/languages";
import { parseNumber } from "@/lib/files/values/numbers";
import { demandIn } from "../../support/files";

test.each(LANGUAGES.map(({ locale }) => locale))(
  "every month's dates are read as %s writes them",
  (locale) => {
    for (let month = 0; month < 12; month++)
      for (const dateStyle of ["medium", "long", "full"]) {
        const date = new Date(Date.UTC(2025, month, 14));
        const text = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" }).format(date);
        expect([text, parseDate(text, "dmy")]).toEqual([text, date.toISOString().slice(0, 10)]);
      }
  },
);

test.each([
  "民國114年3月14日",
  "114.03.14",
  "1140314",
  "令和7年3月14日",
  "R7.3.14",
  "14/03/2568",
  "2568-03-14",
  "१४ मार्च २०२५",
])("%s is 14 March 2025", (text) => expect(parseDate(text, "dmy")).toBe("2025-03-14"));

test.each(["1200원", "1200 руб.", "NT$1200", "R$ 1200", "₹1200", "1200 zł", "1200円", "रु 1200"])(
  "%s is money",
  (text) => expect(parseNumber(text, "point", "money")).toBe(1200),
);

test.each([
  ["열차번호,출발역,도착역,인원,구분", "발매", "환불", "합계"],
  ["列車番号,乗車駅,降車駅,人数,区分", "発売", "払戻", "合計"],
  ["車次,上車站,下車站,人數,交易類型", "購票", "退票", "總計"],
  [
    "Номер поезда,Станция отправления,Станция назначения,Количество пассажиров,Операция",
    "Продажа",
    "Возврат",
    "Итого",
  ],
  ["ट्रेन संख्या,से,तक,यात्रियों की संख्या,स्थिति", "बिक्री", "वापसी", "कुल"],
  ["Numero treno,Stazione di partenza,Stazione di arrivo,Viaggiatori,Stato", "Vendita", "Rimborso", "Totale"],
  ["Comboio,Estação de origem,Estação de destino,Passageiros,Situação", "Venda", "Estorno", "Total geral"],
  ["Trein,Vertrekstation,Aankomststation,Aantal reizigers,Soort", "Verkoop", "Restitutie", "Totaal"],
  ["Nr pociągu,Stacja początkowa,Stacja docelowa,Liczba pasażerów,Operacja", "Sprzedaż", "Zwrot", "Razem"],
])("%s is read, with its refunds and totals", async (header, sale, refund, total) => {
  const { rows } = await demandIn([
    header,
    `7,Oak,Elm,5,${sale}`,
    `7,Oak,Elm,2,${refund}`,
    `7,Oak,${total},3,`,
  ]);
  expect(rows).toEqual(["7,Oak,Elm,3"]);
});
