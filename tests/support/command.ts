import { fork, spawn } from "node:child_process";
import { once } from "node:events";

/** Starts the built command as a real process. */
export function startCommand(args, { env = {}, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, "bin/railquota.js", ...args], {
    env: { ...process.env, NODE_OPTIONS: "", ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return { child, ended };
}

const idleHosts = [];
// Only Jest has this hook, so browser tests and benchmarks always start real processes.
const hasHosts = typeof afterAll === "function";
if (hasHosts) afterAll(() => idleHosts.splice(0).forEach((host) => host.disconnect()));

async function runInHost(args, env) {
  const host =
    idleHosts.pop() ??
    fork("tests/support/command-host.js", { env: { ...process.env, NODE_OPTIONS: "" }, execArgv: [] });
  host.send({ args, env: { ...process.env, ...env } });
  const answered = new AbortController();
  const [result] = await Promise.race([
    once(host, "message"),
    once(host, "exit", answered).then(() => Promise.reject(new Error(`${args.join(" ")} ended its process`))),
  ]).finally(() => answered.abort());
  idleHosts.push(host);
  return result;
}

/**
 * Runs the command to its end, and gives its exit status and output. It gets a process of its own if it reads standard
 * input, has flags for Node.js, or is asked to be `alone`.
 */
export function railquota(args, { alone = false, ...options } = {}) {
  if (hasHosts && !alone && options.input === undefined && !options.nodeArgs)
    return runInHost(args, options.env);
  const { child, ended } = startCommand(args, options);
  child.stdin.end(options.input ?? "");
  return ended;
}
