import { readFileSync } from "node:fs";
import fc from "fast-check";
import { ALL_ENDPOINTS } from "@/lib/api/endpoints";
import { InputError } from "@/lib/errors";
import { withTestDatabase } from "../support/database";
import { expectAllStatements } from "./statements";
import { HARMLESS, STEPS } from "./steps";
import { DATES, newWorld, pass, trainsNow } from "./world";

const database = withTestDatabase({ keep: true });

const STORIES = 5 * Number(process.env.PROPERTY_RUNS ?? 1);
const STEPS_A_STORY = 30;
const SEED = Number(process.env.PROPERTY_SEED ?? 2025);
const MINUTE_MS = 60_000;
/** Most steps fall on one class and date, so that they meet. */
const PLACES = [0, 0, 0, 0, 2, 2, 2, 1].flatMap((place) => [0, 1, 1].map((day) => [place, day]));

class Step {
  constructor(name, [place, day], pick, size) {
    Object.assign(this, { name, place, day, pick, size });
  }

  check = () => true;

  async run(world, taken) {
    const classes = (await trainsNow()).flatMap((train) =>
      train.classes.map((trainClass) => ({ train, trainClass })),
    );
    const { train, trainClass } = classes[this.place] ?? classes.at(-1);
    const date = DATES[this.day];
    const at = {
      train,
      trainClass,
      date,
      address: { trainId: train.id, class: trainClass.name },
      sale: { trainId: train.id, className: trainClass.name, date },
    };
    pass(world, MINUTE_MS);
    try {
      await STEPS[this.name][1](world, at, this.pick, this.size);
      taken.add(this.name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    await expectAllStatements(world);
  }

  toString = () => `\n${this.name} (class ${this.place}, ${DATES[this.day]}, ${this.pick}, ${this.size})`;
}

const step = fc
  .tuple(
    fc.constantFrom(...Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name))),
    fc.constantFrom(...PLACES),
    fc.nat(11),
    fc.nat(5),
  )
  .map((choices) => new Step(...choices));

test(
  "the statements hold after every step of any story",
  async () => {
    const taken = new Set();
    await fc.assert(
      fc.asyncProperty(fc.commands([step], { maxCommands: 2 * STEPS_A_STORY, size: "max" }), (story) =>
        fc.asyncModelRun(async () => ({ model: await newWorld(database.url), real: taken }), story),
      ),
      { seed: SEED, numRuns: STORIES, unbiased: true, includeErrorInReport: true },
    );
    // Stories in which every step is refused would prove nothing.
    expect(taken.size).toBeGreaterThan(Object.keys(STEPS).length / 2);
  },
  (STORIES + 30) * MINUTE_MS,
);

test("every operation that may change something is a step, or is listed as harmless", () => {
  const source = ["steps", "edit-steps", "world"]
    .map((name) => readFileSync(`tests/always-true/${name}.ts`, "utf8"))
    .join();
  const harmless = Object.values(HARMLESS).flatMap((names) => names.split(/\s+/));
  const changing = ALL_ENDPOINTS.filter(({ method }) => method !== "GET").map(({ name }) => name);
  expect(changing.filter((name) => !source.includes(`api.${name}(`)).sort()).toEqual(harmless.sort());
});
