// Installs the packed RailQuota in an empty folder, or with --git the last commit from a git URL, and uses it there.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { ROOT, runPackage, runScript } from "./run.js";

const NPM = process.env.npm_execpath ?? assert.fail("Run: npm run check:package");
const USE = `import { planTrain, solve, type Train } from "railquota";
const train: Train = { stops: ["A", "B"], seats: 5, tickets: [{ origin: "A", destination: "B", passengers: 9 }] };
const seats: number = (await planTrain(train, "cea")).quotas[0].quota;
const richest = await solve({ capacities: [10], packages: [[1], [2]], demands: [9, 9], fares: [1, 3] }, "revenue");
if (seats !== 5 || richest.allocation.join() !== "0,5") throw new Error("The library gave a wrong result");
// @ts-expect-error The types must know the rules.
export const never = () => planTrain(train, "no such rule");
`;

const cwd = mkdtempSync(join(tmpdir(), "railquota-package-"));
process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
const fromGit = process.argv.includes("--git");
if (!fromGit) runScript(NPM, ["pack", "--loglevel=error", "--pack-destination", cwd]);
const source = fromGit ? `git+${pathToFileURL(ROOT).href}` : join(cwd, readdirSync(cwd).join());
writeFileSync(join(cwd, "package.json"), "{}");
runScript(NPM, ["install", "--no-audit", "--no-fund", "--loglevel=error", "--prefer-offline", source], {
  cwd,
});

writeFileSync(join(cwd, "use.mts"), USE);
runPackage("typescript", ["--strict", "--module", "nodenext", "--target", "es2022", "use.mts"], { cwd });
runScript("use.mjs", [], { cwd });

const env = { ...process.env, RAILQUOTA_DATA: join(cwd, "data"), PORT: "0", HOST: "", DATABASE_URL: "" };
const app = spawn(process.execPath, [NPM, "exec", "--no", "railquota", "start"], {
  cwd,
  env,
  stdio: ["ignore", "pipe", "inherit"],
});
const closed = once(app, "close");
try {
  let address = "";
  for await (const line of createInterface(app.stdout))
    if ((address = /running at (\S+)/.exec(line)?.[1] ?? "")) break;
  assert.ok(address, "RailQuota did not start");
  app.stdout.resume();
  /** @param {string} path @param {object} [body] */
  const get = async (path, body) => {
    const response = await fetch(address + path, body && { method: "POST", body: JSON.stringify(body) });
    assert.equal(response.status, 200, path);
    return response.text();
  };
  await get(
    /\/_next\/static\/[^"]+\.js/.exec(await get("/compare"))?.[0] ?? assert.fail("The page has no script"),
  );
  await get("/api/v1/examples", {});
  assert.deepEqual(
    JSON.parse(await get("/api/v1/compare", { trainId: 1 })).outcomes[1].quotas,
    [450, 175, 200, 75, 550, 250],
  );
  console.log("The package works.");
} finally {
  app.kill();
  await closed;
}
