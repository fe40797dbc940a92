import { z } from "zod";
import { ruleSchema } from "../compare";
import { decimalText, figure, figures, named, sentences } from "./common";

export const totalsResult = named(
  "Totals",
  z.object({ passengers: figure, seatSegments: figure, pairsWithNoSeat: figure }),
);

const scorecard = named(
  "Scorecard",
  z.object({
    ...totalsResult.shape,
    turnedAway: figure,
    loadFactor: figure.nullable().describe("Null if there are no seats"),
    revenue: decimalText.nullable().describe("Null if no ticket has a fare"),
    worstServed: z
      .object({ ticket: figure, fillRate: figure })
      .nullable()
      .describe("Null if every claim is met"),
    giniOfFillRates: figure,
  }),
);

export const scoreFields = {
  scorecard,
  fairness: figure.describe("1 less the Gini of fill rates"),
  priceOfFairness: named(
    "PriceOfFairness",
    z
      .object({
        revenue: decimalText.nullable(),
        revenueShare: figure.nullable(),
        passengers: figure,
        passengerShare: figure,
      })
      .describe("What is given up against the best"),
  ),
};

export const quotaFields = {
  quotas: figures,
  planned: figures.describe("What the rule gave each ticket, whatever the way of selling"),
  loads: figures.describe("By segment: the seats given to quotas"),
  pool: figures.describe("By segment: the seats left for any ticket; negative where quotas oversell"),
};

const ticketSeats = z.array(z.object({ ticket: figure, seats: figure }));
export const salesFields = {
  ...scoreFields,
  served: figures.describe(
    "By ticket: what is sold under the selling rule, if the claims are exactly what is asked for",
  ),
};

export const judgementResult = z.object({
  ...salesFields,
  ...quotaFields,
  wasted: ticketSeats.describe("Quota above a ticket's claim"),
  oversold: z.array(z.object({ segment: figure, seats: figure })),
  improvable: ticketSeats.describe("Seats that a ticket could have at no cost to any other"),
  findings: sentences,
});

export const judgedPlanResult = judgementResult.extend({
  ceilings: z.array(figure.nullable()).describe("Null for no ceiling"),
  sold: figures,
});

const sales = named(
  "Sales",
  z.object({
    passengers: figure,
    refused: figure,
    loadFactor: figure.nullable(),
    revenue: figure.nullable(),
    boarding: figures.describe("By stop"),
    byBucket: figures
      .optional()
      .describe("Passengers, for each bucket in the order in which the tickets first name it"),
    worstStation: z
      .object({ stop: figure, served: figure })
      .nullable()
      .describe("The share of requests met at the worst-served boarding station"),
  }),
);
export const likelySalesResult = named(
  "LikelySales",
  z
    .object({ days: figure, plans: z.array(sales), firstCome: sales, requests: figures.describe("By stop") })
    .describe("Means over simulated days"),
);
export const simulatedSalesResult = named(
  "SimulatedSales",
  z.object({
    rules: z.array(ruleSchema),
    sales: likelySalesResult.nullable(),
    ofAim: sales.optional().describe("Under the policy of the aim, if one was given and it can run"),
    inForce: sales.optional().describe("Under the plan in force, if there is one"),
  }),
);
