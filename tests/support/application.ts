import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startCommand } from "./command";

export function newDataFolder() {
  return mkdtempSync(join(tmpdir(), "railquota-app-"));
}

export function removeFolder(folder) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** Runs `railquota start` on a free port, with the embedded database unless told otherwise. */
export async function startApplication(folder, settings = {}) {
  const env = { RAILQUOTA_DATA: folder, PORT: "0", HOST: "", DATABASE_URL: "", ...settings };
  const { child, ended } = startCommand(["start"], { env });
  let printed = "";
  const address = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        const found = /running at (\S+)\n/.exec((printed += text));
        if (found) resolve(found[1]);
      });
    }
    ended.then(() => reject(new Error(`RailQuota did not start: ${printed}`)));
  });
  async function api(method, path, body, headers = {}) {
    const response = await fetch(`${address}/api/v1${path}`, {
      method,
      body: body && JSON.stringify(body),
      headers,
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return response.headers.get("content-type").includes("json") ? JSON.parse(text) : text;
  }
  return {
    address,
    env,
    folder,
    child,
    ended,
    api,
    printed: () => printed,
    stop: () => (child.kill("SIGINT"), ended),
  };
}
