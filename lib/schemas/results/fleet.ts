import { z } from "zod";
import { ATTENTIONS } from "../fleet";
import { figure, figures, named, pagesOf, words } from "./common";

const fleetDay = named(
  "FleetDay",
  z.object({
    load: figure
      .nullable()
      .describe("Expected demand over unblocked seats on the busiest segment of the fullest class"),
    className: words.describe("That class, or one whose plan needs attention"),
    plan: z.enum(["none", "stale", "published"]).describe("Of the worst class"),
  }),
);
export type FleetDay = z.output<typeof fleetDay>;

const attention = z.enum(ATTENTIONS);
const fleetRow = z.object({
  days: z.array(fleetDay.nullable()).describe("Null where it does not run"),
  attention: z.array(attention),
  lastHistory: words.nullable(),
  lack: words.nullable().describe("Why some load is not known"),
  isPending: z.boolean().describe("Its data has changed since its figures were worked out"),
});
export type FleetRow = z.output<typeof fleetRow>;

export const fleetResult = named(
  "Fleet",
  pagesOf(fleetRow.extend({ id: figure, name: words, routeName: words })).extend({
    trainIds: figures.describe("Of all pages"),
    dates: z.array(words),
    matching: figure.describe("This and the fields below are of all trains that match the search"),
    attention: z.object({ "turned-away": figure, "no-plan": figure, stale: figure, "no-history": figure }),
    pending: figure,
    idle: figure.describe("The trains that `running` has left out"),
    lastHistory: words.nullable(),
  }),
);
