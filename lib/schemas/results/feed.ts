import { z } from "zod";
import { CUT_REASONS } from "@/lib/rail/controls/fit-controls";
import { ruleSchema } from "../compare";
import { bucketRowFields } from "./buckets";
import { figure, named, words } from "./common";
import { stopsResult } from "./network";
import { settingsResult } from "./policies";

export const feedEventResult = z.enum(["published", "withdrawn", "cancelled", "deleted", "renamed"]);
export type FeedEvent = z.output<typeof feedEventResult>;

export const cutReasonsResult = z
  .array(z.enum(CUT_REASONS))
  .describe("Why what is on sale differs from the plan. Empty if it does not");

const ticket = z.object({
  origin: words,
  originCode: words.nullable(),
  originId: words,
  destination: words,
  destinationCode: words.nullable(),
  destinationId: words,
  ...bucketRowFields,
});

const publication = named(
  "Publication",
  z.object({
    cursor: figure,
    at: words,
    event: feedEventResult.describe(
      "`published`: a plan holds. `withdrawn`: none does, so all seats sell first come. `cancelled` and `deleted`: nothing may be sold. `renamed`: the same for the old name; items under the new one follow",
    ),
    isRepeat: z
      .boolean()
      .describe(
        "The same is told again under a new name, or for a date that falls back on the plan for any day",
      ),
    planId: figure.describe("The plan that holds, or else the last that did"),
    replacedId: figure
      .nullable()
      .describe("It equals `planId` where the same plan has been fitted to its departure again"),
    trainId: figure
      .nullable()
      .describe(
        "This and `classId` outlast a change of name. Null only for a train deleted under release 0.1.0",
      ),
    classId: figure.nullable(),
    train: words,
    class: words,
    date: words.nullable().describe("Null for a plan that holds on any date which has no item of its own"),
    rule: ruleSchema,
    stops: stopsResult,
    quotas: z.array(
      ticket.extend({
        firstSegment: figure.describe(
          "The ticket takes these segments of `pool` and those between, counted from 0",
        ),
        lastSegment: figure,
        quota: figure,
        ceiling: figure
          .nullable()
          .describe("The most that it may sell, with the cheaper buckets of its nest; null for no ceiling"),
        planned: figure.describe("What the rule gave it, whatever the way of selling"),
        sold: figure.describe(
          "Tickets that were sold when these controls were made. The quota and the ceiling include them",
        ),
        ceilingAfterLapse: figure
          .nullable()
          .optional()
          .describe("With `lapseDate`: its ceiling from then on; null for none"),
      }),
    ),
    pool: z.array(
      z.object({
        from: words,
        to: words,
        seats: figure.describe("Those that no quota keeps"),
        seatsOnSale: figure,
      }),
    ),
    caps: z
      .array(z.object({ name: words, cap: figure, tickets: z.array(ticket) }))
      .describe("The most that each group may sell together"),
    releaseDays: figure
      .nullable()
      .describe("Quotas count as 0 from this many days before departure; null for never"),
    releaseDate: words.nullable(),
    lapseDate: words
      .nullable()
      .describe(
        "From this date on, `ceilingAfterLapse` takes the place of `ceiling`. An item says so then, if RailQuota is running",
      ),
    cutFor: cutReasonsResult,
    settings: settingsResult,
  }),
);
export type FeedItem = z.output<typeof publication>;

export const publicationsResult = named(
  "Publications",
  z.object({ items: z.array(publication), next: figure, hasMore: z.boolean() }),
);
