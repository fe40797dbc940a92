import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { listenAddress, packageRoot } from "./settings";
import type { WebServer } from "./web-server";

export type PageHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** The screens, as Next.js serves them. They hold no data: all of it comes through the API. */
export async function loadPages({ httpServer }: WebServer, dev: boolean): Promise<PageHandler> {
  if (!dev && !existsSync(join(packageRoot(), ".next", "BUILD_ID")))
    throw new Error("The web application is not built. Run: npm run build");
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: next } = await import("next");
  const { host: hostname, port } = listenAddress();
  const application = next({ dev, dir: packageRoot(), hostname, port, httpServer });
  // Next announces on standard output that it has read its settings.
  const { log } = console;
  console.log = () => {};
  await application.prepare().finally(() => (console.log = log));
  return application.getRequestHandler();
}
