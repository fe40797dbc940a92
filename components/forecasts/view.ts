import { z } from "zod";
import type { Ticket } from "@/lib/rail/network/line";
import { forecastSchema } from "@/lib/schemas/forecasts";
import type { OutputOf } from "../api/client";
import type { SetState } from "../api/use-url-state";
import type { Train } from "../trains/class-choice";

const page = z.int().min(1).default(1);

export const VIEW = forecastSchema.omit({ trainId: true }).extend({ page, soldOutPage: page });
export type View = z.output<typeof VIEW>;

export type Forecast = OutputOf<"getForecast">;

/** What each card of the Forecast tab is given. */
export interface CardProps {
  train: Train;
  className: string;
  tickets: Ticket[];
  forecast: Forecast;
  view: View;
  setView: SetState<View>;
}
