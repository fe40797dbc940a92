import type { SpeedProfile } from "../speed-profile";
import { ceaProfile } from "./cea";
import { celProfile } from "./cel";
import { cpProfile } from "./cp";

export interface Rule {
  /** What a planner calls it. */
  name: string;
  /** What the literature calls it. */
  term: string;
  favours: string;
  profile(demands: readonly number[]): SpeedProfile;
}

/** The rules that need nothing but demands. Their order here is their order on screen and in files. */
export const RULES = {
  cea: {
    name: "Equal seats",
    term: "constrained equal awards",
    favours: "Every ticket gets the same number of seats, up to its demand. Favours small markets.",
    profile: ceaProfile,
  },
  cel: {
    name: "Equal shortfall",
    term: "constrained equal losses",
    favours: "Every ticket misses the same number of seats. Favours large markets; small ones can get none.",
    profile: celProfile,
  },
  cp: {
    name: "Equal share",
    term: "constrained proportional",
    favours: "Every ticket gets the same percentage of its demand. Favours no size of market.",
    profile: cpProfile,
  },
} satisfies Record<string, Rule>;

export type RuleId = keyof typeof RULES;

export const RULE_IDS = Object.keys(RULES) as RuleId[];
