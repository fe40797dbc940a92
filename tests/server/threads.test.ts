import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { withClient } from "@/lib/runtime/open-database";
import { spooled } from "@/lib/server/http/spool";
import { Threads } from "@/lib/server/http/threads";
import { COMMAND_LINE } from "@/lib/server/operation/actor";
import * as api from "@/lib/server/operations";
import { withTestDatabase } from "../support/database";
import { until } from "../support/imports";
import { stopsNamed, textOf } from "../support/network";
import { publishedRun } from "../support/plans";

const database = withTestDatabase();

let threads;
afterEach(() => threads?.close());

const download = () =>
  threads.run("download", {
    name: "exportPlans",
    url: "http://127.0.0.1/api/v1/exports/plans",
    body: new Uint8Array(),
    actor: COMMAND_LINE,
  });

test("paused downloads hold up no other, and are whole when they go on", async () => {
  const names = Array.from({ length: 40 }, (_, stop) => `Station-with-a-rather-long-name-${stop}`);
  const route = await api.createRoute({ name: "Long", stops: stopsNamed(names.join(" ")) });
  const { id: trainId } = await api.createTrain({
    name: "T",
    routeId: route.id,
    classes: [{ name: "", seats: [500] }],
  });
  await api.saveDemand({ trainId, passengers: Array(780).fill(3) });
  await publishedRun({ from: "2030-01-01", to: "2030-03-31" });
  const whole = await textOf(await api.exportPlans({}));
  // More than is kept in memory.
  expect(whole.length).toBeGreaterThan(6e6);

  threads = new Threads(database.url, { threads: 1, seconds: 60 });
  const paused = [await download(), await download(), await download()];
  for (const response of [await download(), ...paused]) expect((await response.text()) === whole).toBe(true);
});

test("work over the time limit is told to ask for less, and work that never got a thread to try again", async () => {
  const limits = { threads: 1, seconds: 60 };
  threads = new Threads(database.url, limits);
  await (await download()).text();
  limits.seconds = 2;
  await withClient(database.url, async (client) => {
    await client.query(`BEGIN; LOCK TABLE "Plan"`);
    const [first, , third] = await Promise.allSettled([download(), download(), download()]);
    expect(first.reason.message).toContain("Ask for less");
    expect([third.value.status, (await third.value.json()).error.message]).toEqual([
      503,
      expect.stringContaining("busy"),
    ]);
  });
});

describe("a spool", () => {
  const CHUNKS = Array.from({ length: 50 }, (_, index) => randomBytes(100 + index));
  function source({ failure } = {}) {
    const state = { given: 0, isCancelled: false };
    state.stream = new ReadableStream({
      pull(controller) {
        if (state.given < CHUNKS.length) controller.enqueue(CHUNKS[state.given++]);
        else if (failure) controller.error(failure);
        else controller.close();
      },
      cancel: () => void (state.isCancelled = true),
    });
    return state;
  }
  const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());

  test("waits for its reader once the disk's share is used, and keeps the order", async () => {
    const from = source();
    const stream = spooled(from.stream, { memoryBytes: 500, diskBytes: 1000 });
    await until(() => from.given > 15);
    await sleep(50);
    expect(from.given).toBeLessThan(25);
    expect(await bytesOf(stream)).toEqual(Buffer.concat(CHUNKS));
  });

  test("passes a failure on, so that a file which is cut short does not look whole", async () => {
    const { stream } = source({ failure: new Error("broken") });
    await expect(bytesOf(spooled(stream, { memoryBytes: 500 }))).rejects.toThrow("broken");
  });

  test("cuts off a reader that has paused too long, and gives back its share of the disk", async () => {
    const from = source();
    const stream = spooled(from.stream, { memoryBytes: 500, diskBytes: 4000, pauseMs: 50 });
    await until(() => from.isCancelled);
    await expect(bytesOf(stream)).rejects.toThrow("paused too long");
    const next = source();
    const kept = spooled(next.stream, { memoryBytes: 500, diskBytes: 6500 });
    await until(() => next.given === CHUNKS.length);
    await kept.cancel();
  });
});
