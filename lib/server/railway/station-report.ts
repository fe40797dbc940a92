import { z } from "zod";
import { entryOf, groupBy, sum, sumOver, zeros } from "@/lib/collections";
import { NotFoundError } from "@/lib/errors";
import { usesSegment } from "@/lib/rail/network/tickets";
import {
  carriedOf,
  FULL_SHARE,
  loadsOf,
  pairTableOf,
  roomUnderLimits,
} from "@/lib/rail/railway/carried-departure";
import { noCounts, type Counts } from "@/lib/rail/railway/tally";
import { networkSchema } from "@/lib/schemas/railway";
import { stationReportResult } from "@/lib/schemas/results/railway";
import { findStation } from "../network/stations";
import { query } from "../operation/operation";
import type { RailwayDeparture } from "./load-railway";
import { caveatsOf, namedRow, openNetwork } from "./open-network";
import { movesFrom, roomByTrain, servingDays, type Serving } from "./station-departures";
import { LEAST_DAILY_REQUESTS } from "./way-tally";

type Report = z.input<typeof stationReportResult>;

/** So many rows of each list fit one sheet of paper. */
const SHOWN = 5;
const SHOWN_RIDERS = 3;
/** Shares that differ by less than this count as alike. */
const ALIKE = 0.005;

const servedOf = ({ carried, demand }: Counts): number => carried / demand;

export const getStationReport = query({
  summary:
    "Get how a station's passengers fare over all trains: who gets a seat, where seats run out and who has them, and where there is room",
  heavy: "computation",
  input: networkSchema.extend({ id: z.uuid() }),
  result: stationReportResult,
  async run({ id, ...input }, tx) {
    const station = await findStation(tx, id);
    if (!station) throw new NotFoundError("station");
    const network = await openNetwork(tx, input);
    const { tally, ways, days } = network.survey;
    const stations = tally.rows("station");
    const own = stations.find(({ origin }) => origin.station === station.id) ?? { ...noCounts(), trains: 0 };
    const least = LEAST_DAILY_REQUESTS * Math.max(1, days.filter(({ departures }) => departures > 0).length);
    const others = stations.filter((row) => row !== own && row.demand >= least).map(servedOf);

    const refusing: Serving[] = [];
    let [isPlanned, hadStanding] = [false, false];
    for await (const serving of servingDays(tx, network, { origin: station.id })) {
      isPlanned ||= serving.departure.isPlanned;
      if (refusedOf(serving) === 0) continue;
      refusing.push(serving);
      hadStanding ||= Boolean(serving.departure.beyondSeats);
    }
    const shortages = [...groupBy(refusing, ({ departure }) => departure.classId).values()]
      .map(shortageOf)
      .sort((a, b) => b.refused - a.refused);
    const room = roomByTrain(
      network,
      groupBy(movesFrom(network, { origin: station.id }), ({ toClassId }) => toClassId),
    );
    return {
      ...own,
      from: network.from,
      to: network.to,
      pending: (await caveatsOf(tx, network)).pending,
      notes: hadStanding
        ? [
            "Some trains sold more tickets than they had seats. Those passengers count as refused, though they may have stood.",
          ]
        : [],
      station,
      firstComeCarried: own.carried - ways.gainAt(station.id),
      isPlanned,
      railwayServed: tally.total.demand > 0 ? servedOf(tally.total) : null,
      others: {
        compared: others.length,
        better: others.filter((share) => share > servedOf(own) + ALIKE).length,
        worse: others.filter((share) => share < servedOf(own) - ALIKE).length,
      },
      destinations: tally
        .rows("pair", ({ origin, refused }) => origin.station === station.id && refused > 0)
        .slice(0, SHOWN)
        .map(namedRow),
      shortages: shortages.slice(0, SHOWN),
      otherShortages: sum(shortages.slice(SHOWN).map(({ refused }) => refused)),
      room: room.slice(0, SHOWN),
      otherRoom: sum(room.slice(SHOWN).map(({ people }) => people)),
    };
  },
});

const refusedOf = ({ departure, pairs }: Serving): number => sumOver(pairs, departure.refused);

/** For one class's departures. Each refusal is put down to the fullest segment of its ride, or to the controls if none was full. */
function shortageOf(days: readonly Serving[]): Report["shortages"][number] {
  const blamed = new Map<number | null, { refused: number; departures: Set<RailwayDeparture> }>();
  for (const { departure, pairs } of days) {
    const shares = loadsOf(departure).map((load, segment) =>
      departure.seats[segment] ? load / departure.seats[segment] : 1,
    );
    for (const pair of pairs.filter((own) => departure.refused[own]! > 0)) {
      const { from, to } = pairTableOf(departure.stops).pairs[pair]!;
      const fullest = Math.max(...shares.slice(from, to));
      // On likely sales, a segment that fills on some days only is short of full on average. With no plan, nothing else can refuse.
      const isShort =
        fullest >= FULL_SHARE || !(departure.isPlanned || roomUnderLimits(departure, pair) === 0);
      const entry = entryOf(blamed, isShort ? shares.indexOf(fullest, from) : null, () => ({
        refused: 0,
        departures: new Set<RailwayDeparture>(),
      }));
      entry.refused += departure.refused[pair]!;
      entry.departures.add(departure);
    }
  }
  const [segment, { departures }] = [...blamed].sort(([, a], [, b]) => b.refused - a.refused)[0]!;
  const { departure, pairs } = days.toSorted((a, b) => refusedOf(b) - refusedOf(a))[0]!;
  const { trainId, train, className, date, stops, timetable } = departure;
  return {
    trainId,
    train,
    class: className,
    date,
    leaves: timetable?.departures[pairTableOf(stops).pairs[pairs[0]!]!.from] ?? null,
    refused: sum(days.map(refusedOf)),
    days: days.length,
    isCancelled: days.every((own) => own.departure.isCancelled),
    segment: segment === null ? null : `${stops[segment]!.name}–${stops[segment + 1]!.name}`,
    riders: segment === null ? [] : ridersOn([...departures], segment),
  };
}

function ridersOn(
  departures: readonly RailwayDeparture[],
  segment: number,
): Report["shortages"][number]["riders"] {
  const { stops } = departures[0]!;
  const boarded = zeros(stops.length);
  for (const departure of departures) {
    const carried = carriedOf(departure);
    pairTableOf(stops).pairs.forEach((ride, pair) => {
      if (usesSegment(ride, segment)) boarded[ride.from]! += carried[pair]!;
    });
  }
  return stops
    .flatMap(({ station, name }, stop) =>
      boarded[stop] ? { id: station, name, share: boarded[stop] / sum(boarded) } : [],
    )
    .sort((a, b) => b.share - a.share)
    .slice(0, SHOWN_RIDERS);
}
