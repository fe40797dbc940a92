import type { Field } from "../fields";
import { phrases, plainWords } from "../values/words";

/** Columns that are known, and that nothing is read from. Knowing them keeps them from being taken for others. */
type Aside = "ticket_id" | "time" | "line" | "other_number";
export type Meaning = Field | Aside;

/** Usual headers in English, Chinese, French, German and Spanish, without the words in FILLER. */
const NAMES: Partial<Record<Meaning, string>> = {
  train:
    "train, trains, trip, service, 车次, 列车, 车次号, 列车号, 列车车次, 班次, 車次, 列車, 列車番号, 列車名, circulation, zug, zugnummer, zugnr, zugname, fahrt, tren, servicio",
  date: "date, day, travel date, date travel, service date, departure date, date departure, journey date, date journey, run date, operating date, operating day, trip date, train date, 日期, 乘车日期, 发车日期, 开车日期, 出发日期, 运行日期, 日付, 乗車日, jour, date voyage, date départ, date circulation, datum, tag, reisedatum, reisetag, verkehrstag, fahrtdatum, abfahrtsdatum, betriebstag, fecha, día, fecha viaje, fecha salida",
  class:
    "class, cabin, seat class, travel class, coach class, class travel, seat type, 席别, 座席, 座位类型, 席位, 舱位, 等级, 座别, 座位等级, classe, klasse, wagenklasse, reiseklasse, clase",
  origin:
    "origin, origins, from, orig, o, source, src, departure, departing, start, entry, boarding, board, 起点, 始发, 出发, 上车, 乘车, 发车, 发, 起始, 出发地, 起点站点, 乗車, 出発, 発, origine, départ, provenance, montée, de, von, ab, abfahrt, startbahnhof, abfahrtsbahnhof, abgangsbahnhof, einstieg, einstiegsbahnhof, quelle, origen, desde, salida, procedencia",
  destination:
    "destination, destinations, to, dest, d, dst, arrival, arriving, end, exit, alighting, alight, 终点, 到达, 下车, 到, 目的, 目的地, 终到, 降車, 到着, 着, arrivée, descente, vers, à, nach, bis, ziel, ankunft, zielbahnhof, ankunftsbahnhof, ausstieg, ausstiegsbahnhof, destino, hasta, llegada",
  passengers:
    "passengers, passenger, pax, demand, ridership, riders, trips, journeys, count, quantity, qty, tickets, tickets sold, seats sold, sold, sales, bookings, volume, travellers, travelers, passenger count, trip count, ticket count, 人数, 客流, 客流量, 旅客人数, 乘客数, 乘客人数, 旅客数, 乘客, 旅客, 需求, 需求量, 数量, 张数, 票数, 售票数, 人次, 乗客数, voyageurs, passagers, demande, fréquentation, billets, quantité, ventes, fahrgäste, fahrgaeste, reisende, passagiere, nachfrage, anzahl, menge, fahrgastzahl, personen, pasajeros, viajeros, demanda, cantidad, billetes",
  sold_out:
    "sold out, soldout, is sold out, 售罄, 售完, 是否售罄, complet, épuisé, ausverkauft, ausgebucht, agotado, completo",
  waitlisted:
    "waitlisted, waitlist, wait list, waiting list, wl, 候补, 候补人数, liste attente, warteliste, lista espera",
  status:
    "status, type, transaction, transaction type, ticket status, action, operation, kind, event, refund, is refund, refunded, cancelled, canceled, 状态, 类型, 交易类型, 退票, 是否退票, 退票标志, statut, état, type opération, remboursement, vorgang, art, typ, buchungsart, storno, estado, tipo, operación, tipo operación, reembolso",
  fare: "fare, fares, price, ticket price, amount, amount paid, paid, cost, tariff, 票价, 价格, 金额, 运价, 運賃, prix, tarif, montant, preis, fahrpreis, betrag, precio, tarifa, importe",
  sequence:
    "sequence, seq, order, position, index, 序号, 站序, 顺序, 站次, ordre, rang, reihenfolge, folge, lfd, orden, secuencia",
  alias:
    "alias, aliases, alt, alternative, alternate, other, old, aka, also known as, synonym, variant, 别名, 曾用名, 简称, autre, variante, alternativname, aliasname, alternativo",
  km: "km, distance, kilometres, kilometers, distance km, chainage, cumulative km, miles, mileage, distance miles, distance mi, distance m, 里程, 公里, 距离, 累计里程, 営業キロ, pk, kilomètre, kilométrage, entfernung, kilometer, streckenkilometer, distancia, kilómetro, kilómetros",
  seats:
    "seats, capacity, seat capacity, seat count, 定员, 座位, 座位数, 席位数, 容量, 定員, 座席数, places, sièges, capacité, places assises, sitzplätze, sitzplaetze, plätze, sitze, kapazität, plazas, asientos, capacidad",
  boarding:
    "boarding, board, pickup, pick up, pickup type, can board, 上车, 可上车, montée, einstieg, einsteigen, subida, embarque",
  alighting:
    "alighting, alight, dropoff, drop off, drop off type, set down, can alight, 下车, 可下车, descente, ausstieg, aussteigen, bajada, desembarque",
  booking_date:
    "booking date, booked, booked at, booked on, sale date, date sale, sold at, sold on, purchase date, issue date, transaction date, order date, created at, 购票日期, 售票日期, 订票日期, date achat, date vente, date réservation, buchungsdatum, kaufdatum, verkaufsdatum, fecha compra, fecha venta, fecha reserva",
  ticket_id:
    "ticket, booking, booking reference, booking ref, reference, ref, pnr, order, transaction, sale, 票号, 订单号, billet, dossier, ticketnummer, buchungsnummer, fahrschein, billete, localizador",
  time: "time, hour, hr, departure time, arrival time, 时间, 小时, 时段, heure, zeit, uhrzeit, stunde, hora",
  line: "line, route, pattern, direction, 线路, 方向, ligne, sens, linie, strecke, richtung, línea, ruta, sentido",
  other_number:
    "seat, coach, car, age, year, month, week, weekday, quota, 座位号, 车厢, voiture, wagen, coche",
};

const MEANINGS = Object.entries(NAMES).map(([meaning, list]) => ({
  meaning: meaning as Meaning,
  names: phrases(list),
}));
const STATION_WORDS = phrases(
  "station, stations, stn, stop, stops, halt, gare, gares, arrêt, bahnhof, bahnhöfe, bf, haltestelle, stationsname, bahnhofsname, estación, estaciones, parada",
);
const NAME_WORDS = phrases("name, nom, libellé, bezeichnung, nombre");
const CODE_WORDS = phrases(
  "code, id, uic, crs, nlc, ibnr, eva, ds100, kürzel, código, abbreviation, stationscode, bahnhofscode",
);
const FILLER = phrases(
  "of, the, no, nr, num, number, n, nb, numéro, nummer, total, de, du, d, la, des, der, del",
);

/** Words that give a longer header its meaning, as in "Prix minimum" or "Adult passengers". */
const KEYWORDS: [Meaning, RegExp][] = [
  ["fare", /\b(fares?|price|prix|precio|tarifa)\b|preis\b|票价|价格/],
  [
    "passengers",
    /\b(passengers|pax|ridership|demand|voyageurs|passagers|fahrgaste|reisende|pasajeros|viajeros)\b|人数|客流/,
  ],
  ["seats", /\b(seats|capacity|places|sitzplatze|plazas)\b|定员/],
  ["origin", /\b(origin|origine|origen)\b/],
  ["destination", /\b(destination|destino)\b/],
];

/** "Passengers-km" and "Revenue per pax" are not passengers. */
const DERIVED = /\b(km|kilomet\w+|revenue|recettes?|yield)\b/;

export interface HeaderMatch {
  meaning: Meaning;
  /** 3 for the plain form's own name, 2 for a usual name, 1 for a telling word. */
  strength: number;
}

/** All that a header may mean. "Boarding" is a flag in a table of stops and an origin in one of demand. */
export function meaningsOf(header: string): HeaderMatch[] {
  if (header === "" || header.length > 80) return [];
  const whole = plainWords(header.replace(/[(（[].*?[)）\]]/g, " ")) || plainWords(header);
  const words = whole
    .replace(/(代码|编码|电报码)$/, " code")
    .replace(/(站名|车站名称|站点名称|(?<![上下乘发])车站|站点|站|駅名|駅)(?= |$)/, " station")
    .replace(/^名称$/, "name")
    .trim()
    .split(" ");
  const has = (set: Set<string>): boolean => words.some((word) => set.has(word));
  const isCode = has(CODE_WORDS) || /\b(code|uic)\b/.test(plainWords(header));
  const telling = words.filter(
    (word) => ![STATION_WORDS, NAME_WORDS, CODE_WORDS].some((set) => set.has(word)),
  );
  const core = (words.length > 1 ? telling.filter((word) => !FILLER.has(word)) : telling).join(" ");

  if (core === "") {
    if (isCode)
      return [
        { meaning: "code", strength: whole === "code" ? 3 : whole === "id" ? 1 : 2 },
        { meaning: "ticket_id", strength: 1 },
      ];
    if (telling.length > 0) return [{ meaning: "sequence", strength: 1 }];
    return has(STATION_WORDS) || has(NAME_WORDS)
      ? [{ meaning: "station", strength: whole === "station" ? 3 : has(STATION_WORDS) ? 2 : 1 }]
      : [];
  }
  const usual = MEANINGS.filter(({ names }) => names.has(core)).map(({ meaning }) => ({
    meaning,
    strength: whole === meaning.replace("_", " ") ? 3 : 2,
  }));
  const matches =
    usual.length > 0
      ? usual
      : KEYWORDS.filter(
          ([meaning, pattern]) => pattern.test(core) && !(meaning === "passengers" && DERIVED.test(core)),
        ).map(([meaning]) => ({ meaning, strength: 1 }));
  return matches.flatMap((match): HeaderMatch[] => {
    if (match.meaning === "origin" || match.meaning === "destination")
      return [isCode ? { ...match, meaning: `${match.meaning}_code` } : match];
    // "Passenger ID", "Passenger name" and "Fare code" are not amounts.
    const isLabel =
      isCode || (has(NAME_WORDS) && words[0] !== "nombre") || /^passenger (no|n|nr|number)$/.test(whole);
    return isLabel && ["passengers", "fare", "seats"].includes(match.meaning)
      ? [{ meaning: "other_number", strength: 1 }]
      : [match];
  });
}

export function headerMeans(header: string, ...meanings: Meaning[]): boolean {
  return meaningsOf(header).some(({ meaning }) => meanings.includes(meaning));
}
