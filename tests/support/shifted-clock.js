// Loaded into real processes through NODE_OPTIONS. Their clocks run on, shifted by the milliseconds in the file that CLOCK_SHIFT_FILE names.
import { readFileSync } from "node:fs";

const FRESH_MS = 20;
const realNow = Date.now;
let [shift, readAt] = [0, -Infinity];

function now() {
  if (performance.now() - readAt > FRESH_MS)
    [shift, readAt] = [Number(readFileSync(process.env.CLOCK_SHIFT_FILE, "utf8")), performance.now()];
  return realNow() + shift;
}

Date.now = now;
// Unlike a subclass, a proxy leaves `instanceof` true for the dates that Node.js makes itself.
globalThis.Date = new Proxy(Date, {
  construct: (target, given, made) => Reflect.construct(target, given.length > 0 ? given : [now()], made),
});
