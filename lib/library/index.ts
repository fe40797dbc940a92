// What `import … from "railquota"` gives. All of it is a promise to users: see docs/api.md.
export { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
export { InputError } from "@/lib/errors";
export type { PlanSettings } from "@/lib/schemas/plan-settings";
export { solve, solveWithCurves, verify, type Problem, type Solution, type Verdict } from "./claims";
export { compareRules, planTrain, type ComparedPlan, type TrainPlan } from "./rail";
export { seatTrain, type SeatBlock, type TrainSeatChart, type TrainWithCoaches } from "./seats";
export type { Train } from "./train";

export {
  controlTrain,
  type ControlOptions,
  type DepartureControls,
  type Sale,
  type TrainOnSale,
} from "./control";
export { surveyRailway, type RailwayDeparture, type RailwayOptions, type RailwaySurvey } from "./railway";
