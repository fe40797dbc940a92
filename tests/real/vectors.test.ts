// Results published by others. The files are not part of the project: RAILQUOTA_REAL names their folder.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve } from "@/lib/files/problems/stated-problem";
import { gini } from "@/lib/statistics/gini";
import { expectClose } from "../support/expect-close";

const RULES = { CEA: "cea", CEL: "cel", PRO: "cp", TALMUD: "talmud", EAT_CONSTANT_SPEEDS: "weighted" };
const UNBOUNDED = 1e9;

const casesIn = (name) =>
  JSON.parse(readFileSync(join(process.env.RAILQUOTA_REAL, "vectors", `${name}.json`), "utf8")).cases;

/** A number, or a fraction such as "1000/3". */
function numberOf(value) {
  const [numerator, denominator = 1] = String(value).split("/");
  return numerator / denominator;
}

async function allocationOf({ rule, inputs }) {
  const problem = {
    capacities: inputs.capacities.map(numberOf),
    packages: inputs.packages.map((amounts) => amounts.map(numberOf)),
    demands: inputs.demands.map((demand) => numberOf(demand ?? UNBOUNDED)),
    weights: inputs.speeds?.map(numberOf),
  };
  return (await solve(problem, RULES[rule])).allocation;
}

const claimsCases = [
  "classical-claims",
  "gametheory-anglerfish",
  "maxmin-floodns",
  "maxmin-general-packages",
].flatMap(casesIn);

test.each(claimsCases)("$rule gives the published allocation for $id", async (vector) => {
  expectClose(await allocationOf(vector), vector.expected.map(numberOf), vector.tolerance + 1e-9);
});

test.each(claimsCases.filter((vector) => "expected_gini" in vector))(
  "$id has the published Gini",
  async (vector) => {
    expectClose([gini(await allocationOf(vector))], [vector.expected_gini], vector.gini_tolerance);
  },
);

test.each(casesIn("topaloglu-dlp"))(
  "revenue reaches the published bound for $id",
  async ({ inputs, expected, tolerance }) => {
    const packages = inputs.legs_used.map((legs) =>
      inputs.capacities.map((_, leg) => Number(legs.includes(leg))),
    );
    const { value, efficient } = await solve({ ...inputs, packages }, "revenue");
    expectClose([value], [expected.dlp_bound], tolerance);
    expect(efficient).toBe(true);
  },
);
