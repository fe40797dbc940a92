import { Readable } from "node:stream";
import { workerData } from "piscina";
import { log } from "@/lib/runtime/log";
import { connect } from "../connect";
import { actAs } from "../operation/actor";
import { errorResponse } from "./error-response";
import { runOperation } from "./run-operation";
import { SERVED_OPERATIONS } from "./served-operations";
import type { Answer, Task } from "./threads";

connect(workerData as string);

/** What each of the `Threads` runs. */
export default async function answer({
  name,
  url,
  body,
  actor,
  requestId,
  startedAt,
  stream,
}: Task): Promise<Answer> {
  Atomics.store(startedAt, 0, BigInt(Date.now()));
  const served = SERVED_OPERATIONS.find((candidate) => candidate.name === name)!;
  const response = await actAs(actor, () =>
    runOperation(served, new URL(url), { body: Readable.from([body]) }),
  ).catch((error: unknown) => errorResponse(error, requestId));
  const head = { status: response.status, headers: [...response.headers] };
  if (!stream) return { ...head, body: await response.arrayBuffer() };
  stream.port.postMessage(head);
  await response
    .body!.pipeTo(stream.bytes)
    .catch((error: unknown) => log.debug({ requestId, error }, "download stopped"));
  return head;
}
