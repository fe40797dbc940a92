// The one flat object in which the API, settings files, the library and stored rows hold a plan's terms.

import type { RuleId } from "@/lib/claims/rules/registry";
import type { Limits, TicketLimit } from "@/lib/rail/policy/limits";
import { policyOf, type Policy, type Terms } from "@/lib/rail/policy/policy";
import type { RuleParameters } from "@/lib/rail/policy/rule-parameters";
import { SELLING_KEYS, type Selling } from "@/lib/rail/policy/selling";
import type { SoldTickets } from "@/lib/rail/policy/sold-tickets";

export interface PlanSettings extends RuleParameters, Selling, Omit<Limits, "ticketLimits"> {
  /** Entries for one ticket all hold together. `sold` is part of the ticket's demand and of its quota. */
  ticketLimits?: (TicketLimit & { sold?: number })[];
  /** Multiplies every ticket's demand. */
  demandScale?: number;
}

/** A policy in the same form. */
export interface PolicySettings {
  rule: RuleId;
  settings: PlanSettings;
}

const PARAMETER_KEYS = [
  "weightBy",
  "weights",
  "tierBy",
  "tiers",
  "ownRule",
  "balancedShare",
  "balancedRule",
  "farePerKm",
  "passengerWorth",
] as const;

function given<Key extends keyof PlanSettings>(
  settings: PlanSettings,
  keys: readonly Key[],
): Pick<PlanSettings, Key> {
  const entries = keys.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]]));
  return Object.fromEntries(entries) as Pick<PlanSettings, Key>;
}

export function termsOf(settings: PlanSettings = {}): Terms {
  const [ticketLimits, soldTickets]: [TicketLimit[], SoldTickets[]] = [[], []];
  for (const { sold, ...limit } of settings.ticketLimits ?? []) {
    const { origin, destination, bucket, min, max, pin, closed } = limit;
    if (closed || (min ?? max ?? pin) !== undefined) ticketLimits.push(limit);
    if (sold !== undefined) soldTickets.push({ origin, destination, ...(bucket && { bucket }), sold });
  }
  return {
    parameters: given(settings, PARAMETER_KEYS),
    selling: given(settings, SELLING_KEYS),
    limits: {
      ...given(settings, ["caps", "blocked", "overbooking"]),
      ...(ticketLimits.length > 0 && { ticketLimits }),
    },
    ...(soldTickets.length > 0 && { sold: soldTickets }),
    ...given(settings, ["demandScale"]),
  };
}

export function settingsOf({ parameters, selling, limits, sold = [], demandScale }: Terms): PlanSettings {
  const ticketLimits = [...(limits.ticketLimits ?? []), ...sold];
  return {
    ...parameters,
    ...selling,
    ...limits,
    ...(ticketLimits.length > 0 && { ticketLimits }),
    ...(demandScale !== undefined && { demandScale }),
  };
}

/** Tickets sold and scaled demand are true of one departure only, so a policy leaves them out. */
export function policyFrom({ rule, settings }: PolicySettings): Policy {
  return policyOf(rule, termsOf(settings));
}

export function policySettings(policy: Policy): PolicySettings {
  return { rule: policy.rule, settings: settingsOf(policy) };
}
