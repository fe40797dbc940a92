import { join } from "node:path";
import { withClient } from "@/lib/runtime/open-database";
import { openEmbedded } from "@/lib/runtime/postgres/embedded";
import { startCommand } from "../support/command";

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

/** What every benchmark is given: a scratch folder and throwaway databases. */
export async function openBench(folder) {
  let server;
  let databases = 0;
  return {
    pathOf: (name) => join(folder, name),
    async newDatabase() {
      server ??= await openEmbedded(join(folder, "data"));
      const url = new URL(server.url);
      const name = `bench_${++databases}`;
      await withClient(url.href, (client) => client.query(`CREATE DATABASE ${name}`));
      url.pathname = name;
      return url.href;
    },
    close: () => server?.close(),
  };
}

/** `BENCH_SCALE=0.1` makes each benchmark's data a tenth as large. */
export function scaled(count) {
  return Math.max(1, Math.round(count * Number(process.env.BENCH_SCALE ?? 1)));
}

export async function secondsOf(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Of this process. Other programs on the machine change it far less than they do the time on the clock. */
export async function cpuSecondsOf(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export function labelled(prefix, figures) {
  return Object.fromEntries(Object.entries(figures).map(([label, value]) => [`${prefix}: ${label}`, value]));
}

/** Of several tries, since a busy machine only ever adds time. */
export async function leastSeconds(tries, work) {
  let least = Infinity;
  for (let turn = 0; turn < tries; turn++) least = Math.min(least, await secondsOf(work));
  return least;
}

/** Starts the command as a user would. CPU time and memory are its own, not Postgres's. */
export function startMeasured(args, url) {
  const { child, ended } = startCommand(args, {
    env: { DATABASE_URL: url },
    nodeArgs: ["--import", REPORT_USAGE],
  });
  const usage = ended.then((result) => {
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(result.stderr.trim().split("\n").at(-1));
    return { ...result, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMB: maxRSS / 1024 };
  });
  return { child, usage };
}

/** Its time includes start-up. */
export async function measureCommand(args, url, expectedStatus = 0) {
  let result;
  const seconds = await secondsOf(async () => (result = await startMeasured(args, url).usage));
  if (result.status !== expectedStatus) throw new Error(`railquota ${args.join(" ")}: ${result.stderr}`);
  return { ...result, seconds };
}

/** A figure counts only if the work was done. */
export async function requireValue(url, query, expected) {
  const { rows } = await withClient(url, (client) => client.query({ text: query, rowMode: "array" }));
  if (Number(rows[0][0]) !== expected) throw new Error(`${query} gave ${rows[0][0]}, not ${expected}`);
}
