import { API_ROOT, endpointOf, takesQuery, type EndpointName } from "@/lib/api/endpoints";
import type { ErrorBody } from "@/lib/api/error-body";
import { toQuery } from "@/lib/api/query-string";
import type * as Operations from "@/lib/server/operations";

export type InputOf<Name extends EndpointName> = Parameters<(typeof Operations)[Name]>[0];
export type OutputOf<Name extends EndpointName> = Awaited<ReturnType<(typeof Operations)[Name]>>;
export type ItemOf<Name extends EndpointName> =
  OutputOf<Name> extends { items: (infer Item)[] } ? Item : never;

export class ApiError extends Error {
  constructor(readonly body: ErrorBody["error"]) {
    super(body.message);
  }
}

const UNREACHABLE = new ApiError({
  code: "unavailable",
  message: "RailQuota cannot be reached. Check that it is running.",
});

function split(name: EndpointName, input: object): { path: string; rest: object } {
  const { path, pathFields } = endpointOf(name);
  const values = input as Record<string, string>;
  return {
    path: API_ROOT + path.replace(/\{(\w+)\}/g, (_, field: string) => values[field]!),
    rest: Object.fromEntries(Object.entries(input).filter(([key]) => !pathFields.includes(key))),
  };
}

/** The address of a download, or of any other request whose fields go in the query. */
export function addressOf<Name extends EndpointName>(name: Name, input: InputOf<Name>): string {
  const { path, rest } = split(name, input);
  return path + toQuery(rest);
}

function readAnswer<Result>(status: number, text: string): Result {
  if (status === 200) return JSON.parse(text) as Result;
  throw text.startsWith('{"error"') ? new ApiError((JSON.parse(text) as ErrorBody).error) : UNREACHABLE;
}

export async function call<Name extends EndpointName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  const { method } = endpointOf(name);
  const { path, rest } = split(name, input);
  const request = takesQuery(method)
    ? fetch(path + toQuery(rest), { method })
    : fetch(path, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(rest) });
  const response = await request.catch(() => Promise.reject(UNREACHABLE));
  return readAnswer<OutputOf<Name>>(response.status, await response.text());
}

/** Sends a file. `fetch` cannot tell how far it has come. */
export async function send<Name extends EndpointName>(
  name: Name,
  input: InputOf<Name>,
  file: Blob,
  onProgress?: (share: number) => void,
): Promise<OutputOf<Name>> {
  const request = new XMLHttpRequest();
  await new Promise((resolve) => {
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
    request.onloadend = resolve;
    request.open(endpointOf(name).method, addressOf(name, input));
    request.send(file);
  });
  return readAnswer<OutputOf<Name>>(request.status, request.responseText);
}

/** Lets the browser stream a file to disk, once the server has shown that it will send it. */
export async function download(address: string): Promise<void> {
  const trial = await fetch(address).catch(() => Promise.reject(UNREACHABLE));
  if (!trial.ok) readAnswer(trial.status, await trial.text());
  await trial.body?.cancel();
  Object.assign(document.createElement("a"), { href: address, download: "" }).click();
}
