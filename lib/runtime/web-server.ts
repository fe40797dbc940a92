import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { codeOf, messageOf } from "@/lib/errors";
import { listenAddress, packageRoot } from "./settings";

type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

export interface WebServer {
  address: string;
  /** Replaces "starting" with the application. */
  serveApplication(dev: boolean): Promise<void>;
  close(): void;
}

/** Takes the port before anything slow is started, so that a taken one is told at once. */
export async function listen(): Promise<WebServer> {
  const { host, port } = listenAddress();
  let handle: Handler = (_, response) =>
    response.writeHead(503, { "Retry-After": "2", Refresh: "2" }).end("RailQuota is starting.");
  // A large upload may take longer than Node's five minutes, and an address may hold many limits.
  const server = createServer(
    { requestTimeout: 3_600_000, maxHeaderSize: 1024 * 1024 },
    (request, response) => void handle(request, response),
  );
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new Error(
      codeOf(error) === "EADDRINUSE"
        ? `Port ${port} is already in use on ${host}. Stop the other program, or set PORT to another number.`
        : `Cannot listen on ${host}:${port}: ${messageOf(error)}. Check HOST and PORT.`,
    );
  });
  const actualPort = (server.address() as AddressInfo).port;
  return {
    address: `http://${host.includes(":") ? `[${host}]` : host}:${actualPort}`,
    async serveApplication(dev) {
      if (!dev && !existsSync(join(packageRoot(), ".next", "BUILD_ID")))
        throw new Error("The web application is not built. Run: npm run build");
      Object.assign(process.env, {
        NODE_ENV: dev ? "development" : "production",
        NEXT_TELEMETRY_DISABLED: "1",
      });
      const { default: next } = await import("next");
      const application = next({
        dev,
        dir: packageRoot(),
        hostname: host,
        port: actualPort,
        httpServer: server,
      });
      await application.prepare();
      handle = application.getRequestHandler();
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
