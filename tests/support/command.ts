import { spawn } from "node:child_process";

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

/** Runs the command to its end, and gives its exit status and output. */
export function railquota(args, { input = "", ...options } = {}) {
  const { child, ended } = startCommand(args, options);
  child.stdin.end(input);
  return ended;
}
