import { fork } from "node:child_process";
import { once } from "node:events";
import { newDatabase } from "../support/database";

test("a worker whose parent has gone before it has loaded stops by itself", async () => {
  const env = { ...process.env, NODE_OPTIONS: "", DATABASE_URL: await newDatabase() };
  const worker = fork("bin/railquota.js", ["worker"], { env, execArgv: [], stdio: "ignore" });
  worker.disconnect();
  expect(await once(worker, "exit")).toEqual([0, null]);
});
