import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf } from "@/lib/errors";
import { httpAddress, listenAddress } from "./settings";

export interface WebServer {
  address: string;
  /** Replaces "starting" with the application. */
  serve(listener: RequestListener): void;
  httpServer: Server;
  close(): void;
}

/** Longer than load balancers keep an idle connection, which is up to ten minutes. Otherwise one may send a request just as it is closed. */
const KEEP_ALIVE_MS = 620_000;

/** Takes the port before anything slow is started, so that a taken one is told at once. */
export async function listen(): Promise<WebServer> {
  const { host, port } = listenAddress();
  let handle: RequestListener = (_, response) =>
    response.writeHead(503, { "Retry-After": "2", Refresh: "2" }).end("RailQuota is starting.");
  // A large upload may take longer than Node's five minutes, and an address may hold many limits.
  const server = createServer(
    { requestTimeout: 3_600_000, maxHeaderSize: 1024 * 1024, keepAliveTimeout: KEEP_ALIVE_MS },
    (request, response) => handle(request, response),
  );
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw new Error(
      codeOf(error) === "EADDRINUSE"
        ? `Port ${port} is already in use on ${host}. Stop the other program, or set PORT to another number.`
        : `Cannot listen on ${host}:${port}: ${messageOf(error)}. Check HOST and PORT.`,
    );
  });
  // With PORT=0 the system chose one, and links must name it.
  process.env.PORT = String((server.address() as AddressInfo).port);
  return {
    address: httpAddress(listenAddress()),
    httpServer: server,
    serve: (listener) => void (handle = listener),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
