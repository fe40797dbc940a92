import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openApiDocument } from "@/lib/server/http/openapi";
import { breaksBetween } from "../support/api-contract";
import { commandLines, libraryLines } from "../support/public-interface";

const FIXTURES = "tests/fixtures";
const releases = readdirSync(FIXTURES).filter((name) => /^\d/.test(name));
const today = () => JSON.parse(JSON.stringify(openApiDocument()));

// Listing these starts the command many times and compiles the library, so it is done once for all releases.
let commands, library;
beforeAll(async () => ([commands, library] = [await commandLines(), libraryLines()]));

describe.each(releases)("a program written against release %s", (release) => {
  const read = (name) => readFileSync(join(FIXTURES, release, name), "utf8");
  const lacking = (name, lines) =>
    read(name)
      .trim()
      .split("\n")
      .filter((line) => !lines.includes(line));

  test("finds every operation, field and choice of the API", () => {
    expect(breaksBetween(JSON.parse(read("openapi.json")), today())).toEqual([]);
  });

  test("finds every command, flag and choice", () => {
    expect(lacking("commands.txt", commands)).toEqual([]);
  });

  test("finds every export of the library, with its fields", () => {
    expect(lacking("library.txt", library)).toEqual([]);
  });
});

test.each([
  ["an operation goes", ({ paths }) => delete paths["/compare"], "gone: post /compare"],
  [
    "a result loses a field",
    ({ components }) => delete components.schemas.Scorecard.properties.turnedAway,
    "gone: post /compare 200.outcomes[].scorecard.turnedAway",
  ],
  [
    "a figure may be null",
    ({ components }) => (components.schemas.Scorecard.properties.turnedAway = { type: ["number", "null"] }),
    "new: post /compare 200.outcomes[].scorecard.turnedAway: may be null",
  ],
  [
    "a request needs more",
    ({ paths }) =>
      paths["/compare"].post.requestBody.content["application/json"].schema.required.push("date"),
    "new: post /compare body: has date",
  ],
])("it is a break if %s", (_, change, line) => {
  const changed = today();
  change(changed);
  expect(breaksBetween(today(), changed)).toContain(line);
});
