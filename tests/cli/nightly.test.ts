import { readFileSync } from "node:fs";
import * as api from "@/lib/server/operations";
import { railquota } from "../support/command";
import { withTestDatabase } from "../support/database";
import { fileOf } from "../support/files";
import { addPaperTrain } from "../support/network";

const database = withTestDatabase();
const run = (line, input) => railquota(line.split(" "), { env: { DATABASE_URL: database.url }, input });

test("plan goes on past a bad train, unless strict, and export gives what is in force", async () => {
  await addPaperTrain();
  await addPaperTrain({ name: "Empty", days: {} });
  expect(await run("plan --from 2030-01-01 --rule cea --publish --strict")).toMatchObject({
    status: 2,
    stdout: "",
  });
  expect(await run("plan --from 2030-01-01 --days 2 --rule cel --publish")).toEqual({
    status: 0,
    stdout: "Run 2: 2 plans for 1 train, 3,400 passengers, 1,600 refused. Published.\n",
    stderr: "Empty, from 2030-01-01: Train Empty has no demand yet.\n",
  });
  await api.savePreset({ name: "Short", format: { columns: ["date", "quota"], separator: "tab" } });
  const { path } = fileOf("yesterday's file");
  expect((await run(`export --preset Short --columns nothing --output ${path}`)).status).toBe(2);
  expect(readFileSync(path, "utf8")).toBe("yesterday's file");
  await run(`export --preset Short --train g1 --from 2030-01-02 --output ${path}`);
  expect(readFileSync(path, "utf8")).toBe(
    `date\tquota\n${[450, 175, 200, 75, 550, 250].map((quota) => `2030-01-02\t${quota}\n`).join("")}`,
  );
});

test("user adds, lists and removes people, and has no default password", async () => {
  expect((await run("user add admin@example.org --role admin --password-stdin", "short\n")).stderr).toContain(
    "at least 12",
  );
  expect(
    (await run("user add admin@example.org --role admin --password-stdin", "long enough to pass\n")).status,
  ).toBe(0);
  expect((await run("user add Planner@example.org --role viewer")).stdout).toMatch(/\/welcome#[\w-]{43}\n$/);
  await run("user role planner@example.org planner");
  expect((await run("user list")).stdout).toBe("admin@example.org\tadmin\nplanner@example.org\tplanner\n");
  expect(await run("user remove admin@example.org")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("only admin"),
  });
});
