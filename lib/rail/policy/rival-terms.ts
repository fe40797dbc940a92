import type { RuleId } from "@/lib/claims/rules/registry";
import { aimBehind, chosenPolicy, SELLING_BY, usualWayOf } from "./aims";
import { NO_TERMS, type Terms } from "./policy";

/**
 * When rules are compared under one set of terms, whose way of selling those terms give: that of all the rules, or of one. With
 * `auto` it is that of all if they name a way, and otherwise each rule sells as suits it.
 */
export type AsSet = RuleId | "all" | "auto";

/** Whether a rule sells in the way that suits it, and not as the terms say. */
export function isSuited(rule: RuleId, { selling }: Terms, asSet: AsSet): boolean {
  if (asSet !== "auto") return asSet !== "all" && asSet !== rule;
  const { rigid, ceilings, poolOnly, releaseDays } = selling;
  return [rigid, ceilings, poolOnly, releaseDays].every((value) => value === undefined);
}

/**
 * The terms of one rule in a comparison. The screen, its files and a plan that is saved from it all get them here. They differ between
 * rules only in ways that leave the claims and the seats for quotas alike.
 */
export function termsOfRule(rule: RuleId, terms: Terms, asSet: AsSet, hasSpread: boolean): Terms {
  if (!isSuited(rule, terms, asSet)) return terms;
  const { quantile, poolShare, stationFloor } = terms.selling;
  const { passengerWorth, ...parameters } = terms.parameters;
  // A floor or a worth that came with one rule's policy would change what the other rules give.
  const isShared = asSet === "auto";
  const plain = {
    ...terms,
    parameters: { ...parameters, ...(isShared && { passengerWorth }) },
    selling: { quantile, poolShare, ...(isShared && { stationFloor }) },
  };
  // Demand that is certain needs no release and no ceilings.
  return hasSpread ? suitedTerms(rule, plain) : plain;
}

/** A fair rule keeps quotas until the release, and an optimum sells by ceilings as its aim does. Seats held back rule out ceilings. */
export function suitedTerms(rule: RuleId, terms: Terms): Terms {
  const { quantile, poolShare, stationFloor } = terms.selling;
  const aim = aimBehind(rule);
  const passengerWorth =
    terms.parameters.passengerWorth ?? (aim && chosenPolicy({ aim }, NO_TERMS).parameters.passengerWorth);
  const way =
    usualWayOf(rule) === "ceilings" && !poolShare
      ? SELLING_BY.ceilings
      : { releaseDays: SELLING_BY.quotas.releaseDays };
  return {
    ...terms,
    parameters: { ...terms.parameters, passengerWorth },
    selling: { quantile, poolShare, stationFloor, ...way },
  };
}
