import { readFileSync } from "node:fs";
import { railquota } from "../support/command";
import { newDatabase } from "../support/database";

/** Two run until they are stopped. The others write outside the database, and have tests of their own. */
const NOT_RUN = ["start", "worker", "backup", "restore"];

async function expectToRun(example, env) {
  const { status, stdout, stderr } = await railquota(example.split(" "), { env });
  expect({ example, status, stderr }).toEqual({
    example,
    status: 0,
    stderr: expect.not.stringMatching(/error/),
  });
  expect(stdout).not.toBe("");
}

test("each command's help has an example, which runs as shown", async () => {
  const env = { DATABASE_URL: await newDatabase() };
  const overview = (await railquota(["--help"])).stdout;
  const names = [...overview.split("Commands:")[1].matchAll(/^ {2}(?!help|railquota)([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  expect(names).toEqual(expect.arrayContaining(["solve", "verify", "allocate", "read", "gtfs", "import"]));
  const exampleIn = (help) => /^Example:\n.*railquota (.*)$/m.exec(help)[1];
  await expectToRun(exampleIn(overview), env);
  for (const name of names) {
    const example = exampleIn((await railquota([name, "--help"])).stdout);
    expect(example.split(" ")[0]).toBe(name);
    if (!NOT_RUN.includes(name)) await expectToRun(example, env);
  }
});

test("the commands in the examples' own page run as shown", async () => {
  const env = { DATABASE_URL: await newDatabase() };
  const examples = [...readFileSync("examples/README.md", "utf8").matchAll(/`railquota ([^`]+)`/g)];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, example] of examples) await expectToRun(example, env);
});

test("the example files give the paper's CEL allocation", async () => {
  const { stdout } = await railquota(
    "allocate --stops examples/stops.csv --demand examples/demand.csv --rule cel".split(" "),
    { alone: true },
  );
  const quotas = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[6]));
  expect(quotas).toEqual([450, 175, 200, 75, 550, 250]);
});
