import { z } from "zod";
import { ruleSchema } from "../compare";
import {
  groupCapSchema,
  ownRuleSchema,
  settingsSchema,
  stretchSeatsSchema,
  ticketGroupSchema,
  ticketLimitSchema,
} from "../settings";
import { figure, figures, listOf, named, sentences, words } from "./common";

export const settingsResult = named("PlanSettings", settingsSchema);
named("TicketGroup", ticketGroupSchema);
named("TicketLimit", ticketLimitSchema);
named("GroupCap", groupCapSchema);
named("StretchSeats", stretchSeatsSchema);
named("OwnRule", ownRuleSchema);

export const policyFields = { rule: ruleSchema, settings: settingsResult };

export const curvePointsResult = z.array(
  named("BookingPoint", z.object({ daysBefore: figure, share: figure })),
);
export const curveResult = named(
  "CurveInUse",
  z.object({ points: curvePointsResult, source: z.enum(["edited", "learned", "assumed"]) }),
);
export const policyResult = named(
  "SavedPolicy",
  z.object({
    policy: z.object({ name: words, ...policyFields }).nullable(),
    bookingCurve: curveResult,
    tripCurves: z
      .array(z.object({ upToShareOfRoute: figure, points: curvePointsResult }))
      .describe("The curves by length of trip, with which a train on sale is planned"),
    cancellations: named(
      "Cancellations",
      z.object({
        departures: figure,
        rate: figure.describe("The share of tickets sold that were cancelled"),
        byBand: figures.describe("The same by length of trip, the shortest first"),
        lateRate: figure.describe("The share cancelled too late to be sold again"),
        allowance: figure.describe("An overbooking allowance to consider. It is never applied unasked"),
        seats: figure,
        risk: figure.describe("The chance that a full segment then leaves someone without a seat"),
      }),
    ).nullable(),
  }),
);
export const deletedPolicyResult = named("DeletedPolicy", z.object({ deleted: z.boolean() }));
export const savedRulesResult = named("SavedRules", listOf(z.object({ name: words, rule: ownRuleSchema })));

export const savedPolicyResult = named(
  "PolicySaved",
  z.object({
    name: words,
    notes: sentences.describe("Limits that were left out, since they are for other trains"),
  }),
);
export const dateLimitsResult = named(
  "DateLimits",
  listOf(
    z.object({ trainId: figure, trainName: words, className: words, date: words, settings: settingsResult }),
  ),
);
