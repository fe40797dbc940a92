import { groupBy } from "@/lib/collections";
import type { Expectation } from "@/lib/demand/departure/class-record";
import type { Trial } from "@/lib/demand/forecasting/rolling-origin";
import { demandVariance, meanDemand, type SalesDay } from "@/lib/demand/history/sales-day";
import { fieldError } from "@/lib/errors";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { SourceChoice } from "@/lib/schemas/compare";
import type { Provenance } from "@/lib/schemas/results/compare";
import type { Snapshot } from "../db/database";
import { remembered } from "../db/remember";
import { loadHistory } from "../demand/history";
import { loadForecaster } from "../forecasts/load-forecaster";
import type { StoredClass, StoredTrain } from "../network/trains";

export type DemandChoice = Omit<SourceChoice, "date" | "seats">;
type DemandKind = NonNullable<SourceChoice["demand"]>;

export type DemandProvenance = Omit<Provenance, "date" | "seats" | "seatsFrom">;

export interface ChosenDemand extends Pick<Expectation, "demand" | "variance"> {
  /** The forecast's trials on past days, if it is one. */
  trials?: readonly Trial[];
  provenance: DemandProvenance;
  notes: string[];
}

/** A class's demand for any date, by the kind asked for or else the best there is. Forecasts need `datedSeats`. */
export async function demandLoader(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  { demand, from, to, weekdays }: DemandChoice,
  datedSeats: Map<string, number> | undefined,
): Promise<(date: string | undefined) => ChosenDemand> {
  if (from && to && to < from) throw fieldError("to", "The last day of the period is before the first.");
  const hasPeriod = Boolean(from ?? to ?? weekdays);
  const wanted = demand ?? (hasPeriod ? "mean" : undefined);
  const load = (period: Parameters<typeof loadHistory>[3]): Promise<SalesDay[]> =>
    remembered(store, "history", JSON.stringify([trainClass.id, period]), () =>
      loadHistory(store, trainClass.id, train.stops, period),
    );
  const history = wanted === "undated" ? [] : await load(wanted === "mean" ? { from, to, weekdays } : {});
  const undated = wanted === "undated" || (!wanted && history.length === 0) ? await load("undated") : [];
  const forecaster =
    datedSeats && (wanted ?? "forecast") === "forecast"
      ? await remembered(store, "forecaster", trainClass.id, () =>
          loadForecaster(store, train, trainClass, history, datedSeats),
        )
      : undefined;
  const byDate = groupBy(history, (day) => day.date);
  const ticketCount = ticketsOf(train.stops).length;
  let mean: Pick<ChosenDemand, "demand" | "variance"> | undefined;

  function ofKind(kind: DemandKind, date: string | undefined): ChosenDemand | undefined {
    if (kind === "forecast") {
      const classForecast = forecaster?.before(date!);
      if (!classForecast || classForecast.isEmpty) return undefined;
      const forecast = {
        method: classForecast.own.method,
        event: classForecast.eventOn(date!)?.name ?? null,
        lender: classForecast.lender,
        adjustments: classForecast.adjustmentsOn(date!).map(({ note }) => note),
      };
      const provenance = { demand: kind, ...spanOf(classForecast.own.days), forecast };
      return {
        ...classForecast.on(date!),
        trials: classForecast.own.trials,
        provenance,
        notes: classForecast.warningsOn([date!]),
      };
    }
    const days = { mean: history, undated, day: byDate.get(date ?? null) ?? [] }[kind];
    if (days.length === 0) return undefined;
    const provenance = { demand: kind, ...(kind === "mean" && { from, to, weekdays }), ...spanOf(days) };
    if (kind !== "mean") return { demand: meanDemand(ticketCount, days), provenance, notes: [] };
    if (!mean) {
      const means = meanDemand(ticketCount, days);
      mean = { demand: means, variance: demandVariance(means, days) };
    }
    return { ...mean, provenance, notes: [] };
  }

  return (date) => {
    if (wanted === "day" && !date) throw fieldError("date", "Give a date to plan on its figures.");
    if (wanted === "forecast" && !date) throw fieldError("date", "Give a date to plan on its forecast.");
    const forDate: DemandKind[] = !date
      ? []
      : date >= store.clock.today || date > (history.at(-1)?.date ?? "")
        ? ["day", "forecast"]
        : ["day"];
    for (const kind of wanted ? [wanted] : ([...forDate, "mean", "undated"] as const)) {
      const chosen = ofKind(kind, date);
      if (chosen) return chosen;
    }
    const where = {
      day: `on ${date}`,
      forecast: `before ${date} to forecast from`,
      undated: "without a date",
      mean: hasPeriod ? "on the chosen days" : "yet",
    }[wanted ?? "mean"];
    throw fieldError("demand", `Train ${train.name} has no demand ${where}.`);
  };
}

function spanOf(days: readonly Pick<SalesDay, "date">[]): Pick<DemandProvenance, "days" | "first" | "last"> {
  return { days: days.length, first: days[0]?.date ?? null, last: days.at(-1)?.date ?? null };
}
