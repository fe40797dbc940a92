import type { RuleId } from "@/lib/claims/rules/registry";

interface RuleLabels {
  /** What a planner calls it. */
  name: string;
  /** What the literature calls it. */
  term: string;
  favours: string;
  /** For a rule that optimises: what a ticket's value is called in an explanation. */
  valueName?: string;
}

export const RULE_LABELS: Record<RuleId, RuleLabels> = {
  cea: {
    name: "Equal seats",
    term: "constrained equal awards",
    favours: "Every station pair gets the same number of seats, up to its demand. Favours small markets.",
  },
  cel: {
    name: "Equal shortfall",
    term: "constrained equal losses",
    favours:
      "Every station pair misses the same number of seats. Favours large markets; small ones can get none.",
  },
  cp: {
    name: "Equal share",
    term: "constrained proportional",
    favours: "Every station pair gets the same percentage of its demand. Favours no size of market.",
  },
  talmud: {
    name: "Half and half",
    term: "Talmud rule",
    favours:
      "Equal seats up to half of each demand, then equal shortfall. Favours small markets when seats are very short, and large ones when they are nearly enough.",
  },
  weighted: {
    name: "Weighted seats",
    term: "weighted max-min fairness",
    favours:
      "Station pairs get seats in proportion to their distance, fare or a weight that you set. Favours those with high weights.",
  },
  "long-first": {
    name: "Long trips first",
    term: "priority rule",
    favours:
      "The longest trips, or your own first tier, are served in full before the next. Favours through passengers; short trips can get none.",
  },
  "equal-chance": {
    name: "Equal chance",
    term: "equal risk of selling out",
    favours:
      "Station pairs on a full segment run the same risk of selling out. Favours steady demand when seats are short, and uncertain demand when some are spare.",
  },
  eating: {
    name: "Your own rule",
    term: "eating rule",
    favours:
      "Groups of station pairs take seats at speeds that you set. Favours the groups that are fast early.",
  },
  revenue: {
    name: "Most revenue",
    term: "revenue optimum",
    favours:
      "Earns as much as the seats allow. Favours station pairs that pay most for the full segments they use; others can get none.",
    valueName: "fare",
  },
  "max-passengers": {
    name: "Most passengers",
    term: "utilitarian optimum",
    favours: "Carries as many people as the seats allow. Favours short trips; long ones can get none.",
    valueName: "passenger count",
  },
  "max-load": {
    name: "Fullest train",
    term: "maximum load factor",
    favours: "Leaves as few seats empty as possible. Favours trips that also fill the quiet segments.",
    valueName: "length in segments",
  },
  "expected-revenue": {
    name: "Expected revenue",
    term: "most expected revenue",
    favours:
      "Earns most on average, counting each seat by its chance of being sold. Favours high fares with steady demand.",
    valueName: "fare",
  },
  "expected-load": {
    name: "Expected load",
    term: "most expected load",
    favours:
      "Fills most seats on average, counting each by its chance of being sold. Favours long trips with steady demand.",
    valueName: "length in segments",
  },
  balanced: {
    name: "Balanced",
    term: "revenue optimum with guarantees",
    favours:
      "Every station pair keeps a share of what a fair rule gives it, and the rest goes to revenue. Favours high fares, but shuts nobody out whom the fair rule serves.",
    valueName: "fare",
  },
};
