import type { RailwayStop } from "@/lib/rail/railway/carried-departure";
import { pageOf } from "@/lib/schemas/common";
import { networkRowsSchema, networkSchema } from "@/lib/schemas/railway";
import { networkResult, networkRowsResult } from "@/lib/schemas/results/railway";
import { sortRows } from "@/lib/sort-rows";
import { select } from "../db/database";
import { findStations } from "../network/stations";
import { query } from "../operation/operation";
import { caveatsOf, namedRow, openNetwork } from "./open-network";

export const getNetwork = query({
  summary:
    "Get who is carried, refused and left behind over all trains, by day and under each of the paper's rules, first come and the plans in force",
  heavy: "computation",
  input: networkSchema,
  result: networkResult,
  async run(input, tx) {
    const network = await openNetwork(tx, input);
    const { tally, ways, days } = network.survey;
    const [worst] = tally.rows("station", ({ refused }) => refused > 0);
    const [history] = await select<{ last: string | null }>(
      tx,
      `SELECT max((SELECT max(date) FROM "Demand" WHERE "classId" = c.id AND date < $1))::text AS last FROM "TrainClass" c`,
      [tx.clock.today],
    );
    const [trouble] = await select<{ people: number }>(
      tx,
      `SELECT coalesce(sum(weight), 0) AS people FROM "Standing" WHERE date BETWEEN $1 AND $2 AND date >= $3 AND cause IN ('cancelled', 'oversold')`,
      [network.from, network.to, tx.clock.today],
    );
    return {
      unseated: trouble!.people,
      from: network.from,
      to: network.to,
      ...(await caveatsOf(tx, network)),
      total: tally.total,
      departures: ways.departures,
      planned: ways.planned,
      withFares: ways.withFares,
      days,
      worst: worst ? namedRow(worst) : null,
      ways: ways.outcomes(days.filter(({ departures }) => departures > 0).length),
      lastHistory: history!.last,
    };
  },
});

export const listNetworkRows = query({
  summary:
    "List the station pairs or boarding stations that have demand, over all trains. Those that leave most behind come first",
  heavy: "computation",
  input: networkRowsSchema,
  result: networkRowsResult,
  async run({ by, search, sort, descending, page, pageSize, ...input }, tx) {
    const { survey } = await openNetwork(tx, input);
    const found = search ? new Set((await findStations(tx, search)).map(({ id }) => id)) : undefined;
    const matches = (stop: RailwayStop | undefined): boolean =>
      stop !== undefined && (found?.has(stop.station) ?? true);
    const rows = survey.tally.rows(
      by,
      (row) => row.demand > 0 && (matches(row.origin) || matches(row.destination)),
    );
    const sorted = sort
      ? sortRows(
          rows,
          (row) => (sort === "origin" || sort === "destination" ? row[sort]?.name : row[sort]),
          descending,
        )
      : rows;
    const shown = pageOf(sorted, { page, pageSize });
    return { ...shown, items: shown.items.map(namedRow) };
  },
});
