import { handleRequest } from "@/lib/server/http/handle-request";

/** better-auth comes only as ES modules, and Jest's transform turns each `import()` that it sees into `require`. */
export function withBetterAuth() {
  beforeAll(async () => {
    for (const part of ["minimal", "adapters/prisma", "crypto", "plugins/generic-oauth"]) {
      const loaded = await eval(`import("better-auth/${part}")`);
      jest.doMock(`better-auth/${part}`, () => ({ __esModule: true, ...loaded }));
    }
  });
}

/** A client of the API that keeps its cookies, as a browser does. */
export function newVisitor(address = "") {
  const cookies = new Map();
  async function open(url, init = {}) {
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await handleRequest(new Request(url, { ...init, headers: { cookie } }), { address });
    for (const line of response.headers.getSetCookie()) cookies.set(...line.split(";")[0].split("="));
    return response;
  }
  async function call(method, path, body) {
    const response = await open(`http://127.0.0.1/api/v1${path}`, {
      method,
      body: body && JSON.stringify(body),
    });
    const answer = await response.json();
    if (!response.ok) throw new Error(`${response.status} ${answer.error.message}`);
    return answer;
  }
  return { open, call, who: async () => (await call("GET", "/session")).user?.name };
}
