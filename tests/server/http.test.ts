import { ALL_ENDPOINTS } from "@/lib/api/endpoints";
import { handleRequest } from "@/lib/server/http/handle-request";
import * as operations from "@/lib/server/operations";
import { withTestDatabase } from "../support/database";
import { addPaperTrain } from "../support/network";
import { PAPER } from "../support/paper";

withTestDatabase();

function request(method, path, body) {
  return handleRequest(
    new Request(`http://127.0.0.1/api/v1${path}`, {
      method,
      body: typeof body === "object" ? JSON.stringify(body) : body,
    }),
  );
}

test("every operation has one address", () => {
  expect(ALL_ENDPOINTS.map(({ name }) => name).sort()).toEqual(Object.keys(operations).sort());
});

test("the OpenAPI document describes each operation's input and result", async () => {
  const { paths, components } = await (await request("GET", "/openapi.json")).json();
  const described = Object.values(paths).flatMap(Object.values);
  expect(
    described.filter(
      ({ responses }) =>
        responses[200].content["application/json"]?.schema || responses[200].description === "A file",
    ),
  ).toHaveLength(ALL_ENDPOINTS.length);
  expect(paths["/plans/{id}/publish"].post).toMatchObject({
    "x-role": "approver",
    parameters: [{ name: "id", in: "path" }],
    requestBody: { content: { "application/json": { schema: { required: ["version", "inForce"] } } } },
  });
  const references = JSON.stringify({ paths, components }).matchAll(/"\$ref":"([^"]*)"/g);
  expect(
    [...references].filter(([, path]) => !components.schemas[path.replace("#/components/schemas/", "")]),
  ).toEqual([]);
});

test("solve takes one problem or an array", async () => {
  const solution = { allocation: [450, 175, 200, 75, 550, 250], efficient: true };
  expect(await (await request("POST", "/solve?rule=cel", PAPER)).json()).toEqual(solution);
  expect(await (await request("POST", "/solve?rule=cel", [PAPER, PAPER])).json()).toEqual([
    solution,
    solution,
  ]);
});

test.each(
  [
    ["POST", "/solve?rule=best", PAPER, 400, "rule: "],
    ["POST", "/solve?rule=cea", { ...PAPER, demands: [1] }, 400, "demands has 1 entries"],
    ["POST", "/stations", "{", 400, "not valid JSON"],
    ["POST", "/stations", "[]", 400, "must be a JSON object"],
    ["POST", "/stations", { name: "A", alias: "B" }, 400, '"alias" is not a field here'],
    ["POST", "/stations", "[".repeat(100_000), 400, "nested deeper"],
    ["POST", "/stations", " ".repeat(9e6), 413, "limit of 8 MB"],
    ["GET", "/trains?page=0", undefined, 400, "page: "],
    ["GET", "/trains/7", undefined, 404, "That train does not exist"],
    ["GET", "/nothing", undefined, 404, "no such address"],
    ["PUT", "/trains", {}, 405, "Use GET or POST"],
  ].map(([method, path, body, status, message]) => ({ method, path, body, status, message })),
)("$method $path is refused with $status: $message", async ({ method, path, body, status, message }) => {
  const response = await request(method, path, body);
  expect([response.status, (await response.json()).error.message]).toEqual([
    status,
    expect.stringContaining(message),
  ]);
});

test("a query's text stays text, even where it looks like a number or a list", async () => {
  await addPaperTrain({ name: "007,1" });
  expect((await (await request("GET", "/trains?search=007,1")).json()).total).toBe(1);
});

test("a train's name stays text in a download's name and cells", async () => {
  const { trainId } = await addPaperTrain({ name: '=1+1 "京"/x' });
  const response = await request(
    "GET",
    `/exports/comparison?trainId=${trainId}&rules=cea&columns=train,quota`,
  );
  expect(response.headers.get("content-disposition")).toBe(
    `attachment; filename="quotas _1_1 -_--x cea.csv"; filename*=UTF-8''quotas%20%3D1%2B1%20-%E4%BA%AC--x%20cea.csv`,
  );
  expect((await response.text()).split("\n")[1]).toBe(`"'=1+1 ""京""/x",450`);
});
