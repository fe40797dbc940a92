import { BALANCED_DEFAULTS, type RuleId } from "@/lib/claims/rules/registry";
import { sum } from "@/lib/collections";
import type { Stop } from "@/lib/rail/network/line";
import type { StationRef } from "@/lib/rail/network/station-refs";
import type { TicketGroup } from "@/lib/rail/network/ticket-groups";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { counted, listed } from "@/lib/text";
import { figure } from "../../format";
import { stopFor } from "./change-settings";

export interface DescribedLimit {
  text: string;
  /** The change of settings that lifts it. */
  lifted: PlanSettings;
}

export function stationName(stops: readonly Stop[], reference: StationRef): string {
  return (
    stopFor(stops, reference)?.name ??
    (/^[\da-f-]{36}$/.test(reference) ? "a station not on this train" : reference)
  );
}

function range(least: number | undefined, most: number | undefined, unit: string): string | false {
  if (least !== undefined && most !== undefined) return `of ${figure(least)} to ${figure(most)} ${unit}`;
  return (
    (least ?? most) !== undefined &&
    `of at ${least === undefined ? "most" : "least"} ${figure(least ?? most)} ${unit}`
  );
}

export function describeGroup(
  stops: readonly Stop[],
  { origins = [], destinations = [], buckets = [], minSegments, maxSegments, minKm, maxKm }: TicketGroup,
): string {
  const at = (word: string, stations: StationRef[]): string | false =>
    stations.length > 0 &&
    `${word} ${listed(
      stations.map((station) => stationName(stops, station)),
      "or",
    )}`;
  const conditions = [
    buckets.length > 0 && `in ${listed(buckets, "or")}`,
    at("from", origins),
    at("to", destinations),
    range(minSegments, maxSegments, (maxSegments ?? minSegments) === 1 ? "segment" : "segments"),
    range(minKm, maxKm, "km"),
  ].filter(Boolean);
  return conditions.length === 0 ? "all station pairs" : `station pairs ${conditions.join(" ")}`;
}

export function describeLimits(
  stops: readonly Stop[],
  { ticketLimits = [], caps = [], blocked = [], overbooking }: PlanSettings,
): DescribedLimit[] {
  const nameOf = (station: StationRef): string => stationName(stops, station);
  const ofTickets = ticketLimits.flatMap(
    ({ origin, destination, bucket, min, max, pin, closed, sold }, index) => {
      const bounds = [
        closed && "closed",
        pin !== undefined && `pinned at ${figure(pin)}`,
        min !== undefined && `at least ${figure(min)}`,
        max !== undefined && `at most ${figure(max)}`,
      ].filter(Boolean);
      return bounds.length === 0
        ? []
        : [
            {
              text: `${nameOf(origin)} → ${nameOf(destination)}${bucket ? ` · ${bucket}` : ""}: ${bounds.join(", ")}`,
              lifted: { ticketLimits: ticketLimits.with(index, { origin, destination, bucket, sold }) },
            },
          ];
    },
  );
  const sales = ticketLimits.flatMap(({ sold }) => sold ?? []);
  return [
    ...ofTickets,
    sales.length > 0 && {
      text: `${counted(sum(sales), "ticket")} already sold, on ${counted(sales.length, "pair")}`,
      lifted: { ticketLimits: ticketLimits.map((limit) => ({ ...limit, sold: undefined })) },
    },
    ...caps.map(({ tickets, max }, index) => ({
      text: `At most ${counted(max, "seat")} for ${describeGroup(stops, tickets)}`,
      lifted: { caps: caps.toSpliced(index, 1) },
    })),
    ...blocked.map(({ from, to, seats }, index) => ({
      text: `${counted(seats, "seat")} blocked from ${from ? nameOf(from) : "the start"} to ${to ? nameOf(to) : "the end"}`,
      lifted: { blocked: blocked.toSpliced(index, 1) },
    })),
    !!overbooking && {
      text: `Overbooking of ${figure(100 * overbooking, 2)}%`,
      lifted: { overbooking: undefined },
    },
  ].filter((limit) => limit !== false);
}

/** The settings that bear on one rule, as sentences. */
export function describeRuleSettings(stops: readonly Stop[], rule: RuleId, settings: PlanSettings): string {
  const {
    weightBy,
    weights = [],
    tierBy,
    tiers = [],
    ownRule,
    balancedShare = BALANCED_DEFAULTS.share,
    balancedRule = BALANCED_DEFAULTS.rule,
    farePerKm,
  } = settings;
  const own: Partial<Record<RuleId, string | false>> = {
    weighted:
      weights.length > 0 && (weightBy ?? "own") === "own"
        ? `Weights: ${weights.map(({ tickets, weight }) => `${weight} for ${describeGroup(stops, tickets)}`).join("; ")}.`
        : weightBy && `Weighted by ${weightBy}.`,
    "long-first":
      tiers.length > 0 &&
      (tierBy ?? "own") === "own" &&
      `Tiers: ${tiers.map((tier) => describeGroup(stops, tier)).join("; then ")}.`,
    eating:
      ownRule &&
      `Speeds: ${ownRule.groups.map(({ tickets, speeds }) => `${speeds.join(", ")} for ${describeGroup(stops, tickets)}`).join("; ")}; ${ownRule.otherSpeeds?.join(", ") ?? 1} for the rest.`,
    balanced: `Each station pair keeps ${figure(100 * balancedShare, 2)}% of its quota under ${RULE_LABELS[balancedRule].name}.`,
  };
  return [own[rule], farePerKm && `Station pairs with no fare are priced at ${farePerKm} a km.`]
    .filter(Boolean)
    .join(" ");
}
