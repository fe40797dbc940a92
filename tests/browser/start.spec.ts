import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, test } from "@playwright/test";
import { newDataFolder, removeFolder, startApplication } from "../support/application";
import { railquota } from "../support/command";

// These need the built application, so they run with the browser tests.
let folder;
test.beforeEach(() => void (folder = newDataFolder()));
test.afterEach(() => removeFolder(folder));

test("data outlasts Ctrl-C and kill -9, and a taken port gets one line", async () => {
  let app = await startApplication(folder);
  expect((await fetch(`${app.address}/api/health`)).status).toBe(200);
  await app.api("POST", "/stations", { name: "First" });
  const { port } = new URL(app.address);
  expect(await railquota(["start"], { env: { ...app.env, PORT: port } })).toMatchObject({
    status: 1,
    stderr: `error: Port ${port} is already in use on 127.0.0.1. Stop the other program, or set PORT to another number.\n`,
  });
  expect((await app.stop()).status).toBe(0);

  app = await startApplication(folder);
  await app.api("POST", "/stations", { name: "Second" });
  app.child.kill("SIGKILL");
  await app.ended;

  app = await startApplication(folder);
  expect((await app.api("GET", "/stations")).items.map(({ name }) => name)).toEqual(["First", "Second"]);
  await app.stop();
});

test("a password stored by the first release still signs in", async () => {
  const { signIn } = JSON.parse(readFileSync("tests/fixtures/0.1.0/expected.json", "utf8"));
  await railquota(["restore", "tests/fixtures/0.1.0/data.backup"], {
    env: { RAILQUOTA_DATA: folder, DATABASE_URL: "" },
  });
  const app = await startApplication(folder);
  await expect(app.api("POST", "/session", signIn).finally(app.stop)).resolves.toBeDefined();
});

test("a database that cannot be reached gets one line, without its password", async () => {
  const closed = createServer().listen(0, "127.0.0.1");
  await once(closed, "listening");
  const { port } = closed.address();
  await once(closed.close(), "close");
  const { status, stderr } = await railquota(["start"], {
    env: {
      RAILQUOTA_DATA: folder,
      PORT: "0",
      DATABASE_URL: `postgresql://me:secret@127.0.0.1:${port}/seats`,
    },
  });
  expect([status, stderr]).toEqual([
    1,
    `error: Cannot reach the database seats at 127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}. Check DATABASE_URL.\n`,
  ]);
});
