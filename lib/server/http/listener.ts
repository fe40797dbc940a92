import { randomBytes, randomUUID } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { log } from "@/lib/runtime/log";
import type { PageHandler } from "@/lib/runtime/pages";
import { OIDC_CALLBACK } from "../access/single-sign-on";
import { refusal } from "./error-response";
import { handleRequest } from "./handle-request";
import { foreignCause } from "./request-origin";
import { securityHeaders } from "./security-headers";
import type { Threads } from "./threads";

function pathOf({ url = "" }: IncomingMessage): string {
  return url.split("?")[0]!;
}

/** What is refused before it reaches a page or an operation. Pages take no posts, so there are no server actions. */
function refusalOf(request: IncomingMessage): Response | undefined {
  const { method = "", headers } = request;
  const path = pathOf(request);
  const isApi = path.startsWith("/api/");
  const cause = foreignCause(method, isApi && path !== OIDC_CALLBACK, headers);
  if (cause) return refusal({ code: "forbidden", message: cause });
  if (!path.startsWith("/") || (!isApi && method !== "GET" && method !== "HEAD"))
    return refusal({ code: "wrong-method", message: "Use GET here." }, { Allow: "GET, HEAD" });
}

/** The one door: every request is checked, given an id and logged here. */
export function createListener(pages: PageHandler, threads: Threads, dev: boolean): RequestListener {
  const answer = (
    request: IncomingMessage,
    response: ServerResponse,
    make: (request: Request) => Response | Promise<Response>,
  ): Promise<void> => getRequestListener(make, { overrideGlobalObjects: false })(request, response);
  return (request, response) => {
    const [requestId, nonce, startedAt] = [
      randomUUID(),
      randomBytes(16).toString("base64"),
      performance.now(),
    ];
    const headers = securityHeaders(nonce, dev);
    for (const [name, value] of Object.entries({ ...headers, "X-Request-Id": requestId }))
      response.setHeader(name, value);
    const entry = {
      requestId,
      method: request.method,
      path: pathOf(request).slice(0, 200),
      by: undefined as string | undefined,
      isChange: false,
    };
    response.once("close", () => {
      const { isChange, ...facts } = entry;
      const status = response.statusCode;
      log[status >= 500 ? "error" : [401, 403, 429].includes(status) ? "warn" : isChange ? "info" : "debug"](
        { ...facts, status, ms: Math.round(performance.now() - startedAt) },
        "request",
      );
    });

    const refused = refusalOf(request);
    // Next reads the nonce for its own scripts from the request's policy.
    Object.assign(request.headers, {
      "content-security-policy": headers["Content-Security-Policy"],
      "x-nonce": nonce,
    });
    const handling = refused
      ? answer(request, response, () => refused)
      : entry.path.startsWith("/api/")
        ? answer(request, response, (fetched) =>
            handleRequest(fetched, {
              requestId,
              threads,
              address: request.socket.remoteAddress,
              note: (facts) => Object.assign(entry, facts),
            }),
          )
        : pages(request, response);
    handling.catch((error: unknown) => {
      log.error({ requestId, error }, "request failed");
      response.destroy();
    });
  };
}
