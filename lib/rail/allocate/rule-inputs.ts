import { phasedProfile } from "@/lib/claims/rules/phased";
import type { RuleInputs } from "@/lib/claims/rules/rule";
import { InputError } from "@/lib/errors";
import { hasFares } from "../network/departure-inputs";
import { fareValues } from "../network/money";
import { firstGroups, requireKm } from "../network/ticket-groups";
import type { Planning } from "./planning";
import { demandStepsOf } from "./risk";

/** What the rules may ask about a train's tickets, answered from its stops, fares and parameters. */
export function ruleInputsOf(planning: Planning): RuleInputs {
  const { stops, tickets } = planning;
  const { parameters } = planning.terms;
  const hasKm = (): boolean => stops.every(({ km }) => km !== null);
  const sizes = (): number[] => tickets.map(({ from, to }) => to - from);
  const distances = (purpose: string): number[] => tickets.map((ticket) => requireKm(stops, ticket, purpose));

  function fares(): number[] {
    if (hasFares(planning)) return fareValues(planning.fares).slice();
    const remedy = hasKm() ? "set a fare per km" : "add km to the stops and set a fare per km";
    throw new InputError(`There are no fares. Add fares, or ${remedy}.`);
  }

  return {
    sizes,
    prices: fares,
    fillWorths: () => sizes().map((size) => size + (parameters.passengerWorth ?? 0) * (stops.length - 1)),
    demandSteps: () => demandStepsOf(planning),
    weights() {
      const { weights = [], weightBy = weights.length > 0 ? "own" : hasKm() ? "distance" : "segments" } =
        parameters;
      if (weightBy === "distance") return distances("Weighting by distance");
      if (weightBy === "segments") return sizes();
      if (weightBy === "fare") return fares();
      const groups = firstGroups(
        stops,
        tickets,
        weights.map((entry) => entry.tickets),
      );
      return groups.map((group) => weights[group]?.weight ?? 1);
    },
    priorities() {
      const { tiers = [], tierBy = tiers.length > 0 ? "own" : "segments" } = parameters;
      if (tierBy === "distance") return distances("Priority by distance");
      if (tierBy === "segments") return sizes();
      return firstGroups(stops, tickets, tiers).map((tier) => (tier < 0 ? 0 : tiers.length - tier));
    },
    ownProfile(demands) {
      const groups = parameters.ownRule?.groups ?? [];
      const otherSpeeds = parameters.ownRule?.otherSpeeds ?? groups[0]?.speeds.map(() => 1);
      if (!otherSpeeds)
        throw new InputError(
          "There is no rule of your own yet. Give groups of station pairs and their speeds.",
        );
      const memberships = firstGroups(
        stops,
        tickets,
        groups.map((group) => group.tickets),
      );
      return phasedProfile(
        demands,
        memberships.map((group) => groups[group]?.speeds ?? otherSpeeds),
      );
    },
  };
}
