const REAL = [
  "hrtime",
  "nextTick",
  "performance",
  "queueMicrotask",
  "setImmediate",
  "clearImmediate",
  "setInterval",
  "clearInterval",
  "setTimeout",
  "clearTimeout",
];

/** Stops the date at a local time, such as "2025-03-01T09:00", and leaves timers alone. */
export function setClock(time) {
  jest.useFakeTimers({ now: new Date(time), doNotFake: REAL });
}

afterEach(() => jest.useRealTimers());
