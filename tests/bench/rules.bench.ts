import { eat } from "@/lib/claims/eat";
import { ceaProfile } from "@/lib/claims/rules/cea";
import { largest } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { lineProblem } from "@/lib/rail/optimum/line-problem";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import { seededRandom } from "@/lib/statistics/random";
import { cpuSecondsOf } from "./harness";
import { ceaByLinearPrograms, revenueArrays, solveArrays, warmHighs } from "./highs-peer";

const RULES = ["revenue", "cea", "cel", "cp"];
const TURNS = 5;
const TURN_MS = 250;

/** Gravity demand between stations of uneven size, tapering fares, and seats for 60% of the peak load. */
function syntheticDeparture(stopCount, seed) {
  const random = seededRandom(seed);
  let km = 0;
  const stops = Array.from({ length: stopCount }, (_, index) => {
    km += 20 + Math.round(60 * random());
    return { station: `S${index}`, name: `S${index}`, code: null, km, boarding: true, alighting: true };
  });
  const sizes = stops.map(() => 0.3 + 3 * random() ** 2);
  const tickets = ticketsOf(stops);
  const demand = tickets.map(({ from, to }) => Math.round(12 * sizes[from] * sizes[to] * (0.5 + random())));
  const seats = Math.round(0.6 * largest(segmentLoads(stopCount - 1, tickets, demand)));
  const fares = tickets.map(({ from, to }) =>
    ((5 + 0.3 * (stops[to].km - stops[from].km) ** 0.9) * (0.9 + 0.2 * random())).toFixed(2),
  );
  return { stops, seats: stops.slice(1).map(() => seats), demand, fares };
}

/**
 * For each piece of work, the CPU milliseconds for one input in its fastest pass. They take turns, so that a slow
 * spell of the machine falls on all alike.
 */
async function timeInTurns(works) {
  const best = {};
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [name, [inputs, work]] of Object.entries(works)) {
      for (const end = performance.now() + TURN_MS; performance.now() < end;) {
        const seconds = await cpuSecondsOf(async () => {
          for (const input of inputs) await work(input);
        });
        best[name] = Math.min(best[name] ?? Infinity, (1000 * seconds) / inputs.length);
      }
    }
  }
  return best;
}

function requireAgreement(what, ours, theirs) {
  if (Math.abs(ours - theirs) > 1e-7 * Math.max(1, ours))
    throw new Error(`${what}: ${ours}, but highs has ${theirs}`);
}

/** The rules beside highs on the same problems. Building highs's input is not timed. */
export default async function run() {
  const highs = await warmHighs(revenueArrays(planningOf(syntheticDeparture(24, 0))));
  const figures = {};
  for (const count of [24, 60, 130]) {
    const departures = [1, 2, 3].map((seed) => syntheticDeparture(count, seed));
    const plannings = departures.map((departure) => planningOf(departure));
    const models = plannings.map(revenueArrays);
    for (const [index, departure] of departures.entries()) {
      const revenue = Number((await planDeparture(departure, "revenue")).outcome.scorecard.revenue);
      requireAgreement("revenue", revenue, -solveArrays(highs, models[index]));
    }

    const times = await timeInTurns({
      highs: [models, (model) => solveArrays(highs, model)],
      ...Object.fromEntries(RULES.map((rule) => [rule, [plannings, (planning) => allocate(planning, rule)]])),
      "whole comparison": [departures.slice(0, 1), (departure) => compareRules(departure)],
    });
    for (const [name, time] of Object.entries(times)) figures[`${count} stops: ${name}, ms`] = time;
    for (const rule of RULES) figures[`${count} stops: highs / ${rule}`] = times.highs / times[rule];
    if (count === 24) Object.assign(figures, await exactCeaFigures(highs, plannings));
  }
  return figures;
}

async function exactCeaFigures(highs, plannings) {
  const byEating = ({ seats, tickets, demand }) =>
    eat(lineProblem(seats, tickets, demand), ceaProfile(demand)).allocation;
  for (const planning of plannings) {
    const theirs = ceaByLinearPrograms(highs, planning);
    byEating(planning).forEach((amount, ticket) => requireAgreement("cea", amount, theirs[ticket]));
  }
  const { ours, peer } = await timeInTurns({
    ours: [plannings, byEating],
    peer: [plannings, (planning) => ceaByLinearPrograms(highs, planning)],
  });
  return { "24 stops: exact cea, ms": ours, "24 stops: linear programs / exact cea": peer / ours };
}
