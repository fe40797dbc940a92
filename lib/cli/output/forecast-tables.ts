import { accuracyOf } from "@/lib/demand/forecasting/accuracy";
import { rangeOf, type Forecast } from "@/lib/demand/forecasting/forecast";
import type { SalesSeries } from "@/lib/files/demand/read-sales-series";
import type { Cell } from "@/lib/files/write/csv";

/** One of the things that `forecast` prints. Each row gets its train and class from the caller. */
export interface ForecastTable {
  /** Whether each row starts with a date. */
  isDated: boolean;
  header: string[];
  /** In batches, so that a long forecast is never held whole. */
  rows: (series: SalesSeries, forecast: Forecast, dates: string[]) => Iterable<Cell[][]>;
}

const rounded = (value: number | null, decimals = 2): Cell =>
  value === null ? "" : Number(value.toFixed(decimals));

function pairsOf({ stops, tickets }: SalesSeries): string[][] {
  return tickets.map(({ from, to }) => [stops[from]!.name, stops[to]!.name]);
}

export const TABLES = {
  forecast: {
    isDated: true,
    header: ["origin", "destination", "passengers", "low", "high"],
    *rows(series, forecast, dates) {
      const pairs = pairsOf(series);
      for (const date of dates) {
        const { demand, variance } = forecast.on(date);
        yield demand.map((mean, ticket) => [
          date,
          ...pairs[ticket]!,
          rounded(mean),
          ...rangeOf(mean, variance[ticket]!),
        ]);
      }
    },
  },
  corrected: {
    isDated: true,
    header: ["origin", "destination", "sales", "sold_out", "corrected"],
    *rows(series, { days }) {
      const pairs = pairsOf(series);
      for (const { date, sales, demand, soldOut } of days)
        yield pairs.flatMap((pair, ticket) =>
          demand[ticket] || soldOut?.[ticket]
            ? [[date, ...pair, sales[ticket]!, soldOut?.[ticket] ? "yes" : "no", rounded(demand[ticket]!)]]
            : [],
        );
    },
  },
  accuracy: {
    isDated: false,
    header: ["method", "chosen", "days_tried", "wape", "bias", "range_held"],
    rows(_, { method: chosen, scores, trials }) {
      const { days, coverage } = accuracyOf(trials);
      return [
        scores.map(({ method, error, bias }) => [
          method,
          method === chosen ? "yes" : "no",
          days,
          ...[error, bias, method === chosen ? coverage : null].map((share) => rounded(share, 4)),
        ]),
      ];
    },
  },
} satisfies Record<string, ForecastTable>;
