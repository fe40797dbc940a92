import { API_ROOT } from "@/lib/api/endpoints";
import { listed } from "@/lib/text";
import { identify } from "../access/identify";
import { finishSingleSignOn, OIDC_CALLBACK } from "../access/single-sign-on";
import { store } from "../db/database";
import { recentStatus } from "../monitoring/status";
import { actAs, requireRole } from "../operation/actor";
import { readBody } from "../operation/read-body";
import { errorResponse, refusal } from "./error-response";
import { openApiDocument } from "./openapi";
import { runOperation } from "./run-operation";
import { SERVED_OPERATIONS, type ServedOperation } from "./served-operations";
import type { Threads } from "./threads";

interface Options {
  requestId?: string;
  address?: string;
  /** Without them, heavy operations run here. */
  threads?: Threads;
  note?: (facts: { by?: string; isChange: boolean }) => void;
}

/** The addresses that are no operation. They show no data but a few counts, so anyone may get them. */
export const OPEN_ADDRESSES: Record<string, (request: Request) => Promise<Response> | Response> = {
  "/api/health": () =>
    store()
      .sql.query("SELECT 1")
      .then(() => Response.json({ status: "ok" })),
  async "/api/status"() {
    const status = await recentStatus();
    return Response.json(status, { status: status.status === "ok" ? 200 : 503 });
  },
  [`${API_ROOT}/openapi.json`]: () => Response.json(openApiDocument()),
  [OIDC_CALLBACK]: finishSingleSignOn,
};

/** Answers any request under /api. */
export async function handleRequest(request: Request, options: Options = {}): Promise<Response> {
  const { pathname } = new URL(request.url);
  const open = OPEN_ADDRESSES[pathname];
  const atPath = SERVED_OPERATIONS.filter(({ pattern }) => pattern.test(pathname));
  const methods = open ? ["GET", "HEAD"] : atPath.map(({ method }) => method);
  if (methods.length === 0)
    return refusal({ code: "not-found", message: `There is no such address. See ${API_ROOT}/openapi.json.` });
  if (!methods.includes(request.method))
    return refusal(
      { code: "wrong-method", message: `Use ${listed(methods, "or")} here.` },
      { Allow: methods.join(", ") },
    );
  try {
    return await (open
      ? open(request)
      : callOperation(
          atPath.find(({ method }) => method === request.method)!,
          request,
          options,
        ));
  } catch (error) {
    return errorResponse(error, options.requestId);
  }
}

async function callOperation(
  served: ServedOperation,
  request: Request,
  { requestId, address, threads, note }: Options,
): Promise<Response> {
  const { role, heavy } = served.operation;
  const actor = await identify(request.headers);
  note?.({ by: actor?.name, isChange: role !== "viewer" && served.method !== "GET" });
  const body = (request.body ?? []) as unknown as AsyncIterable<Uint8Array>;
  return actAs(actor, async () => {
    // The operation checks this itself. Here it saves reading a stranger's request.
    if (role !== "anyone") requireRole(role);
    if (heavy && threads)
      return threads.run(heavy, {
        name: served.name,
        url: request.url,
        body: await readBody(body),
        actor,
        requestId,
      });
    return runOperation(served, new URL(request.url), { body, headers: request.headers, address });
  });
}
