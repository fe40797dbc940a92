// Runs built commands one after another in this process, which spares each its start-up. See command.ts.
import { readFileSync } from "node:fs";
import { main } from "../../dist/main.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

process.on("message", async ({ args, env }) => {
  const chunks = { stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"])
    process[name].write = (chunk) => chunks[name].push(Buffer.from(chunk)) > 0;
  process.env = env;
  process.exitCode = 0;
  await main(args, version);
  process.stdout.removeAllListeners("error");
  const [stdout, stderr] = [chunks.stdout, chunks.stderr].map((parts) => Buffer.concat(parts).toString());
  process.send({ status: process.exitCode, stdout, stderr });
});
