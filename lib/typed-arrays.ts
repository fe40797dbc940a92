// A typed array with memory of its own takes about a microsecond to make and to collect, which is more than most
// loops over one take. These share blocks, as Node's small buffers do. A block is freed with the last of its arrays.

const BLOCK_BYTES = 64 * 1024;

let block = new ArrayBuffer(0);
let used = 0;

/** Where in the block so many unused bytes start. It may begin a new block. */
function claim(bytes: number): number {
  if (used + bytes > block.byteLength) {
    block = new ArrayBuffer(Math.max(BLOCK_BYTES, bytes));
    used = 0;
  }
  const start = used;
  used += 8 * Math.ceil(bytes / 8);
  return start;
}

/** All zero. */
export function newFloats(length: number): Float64Array {
  const start = claim(8 * length);
  return new Float64Array(block, start, length);
}

/** All zero. */
export function newInts(length: number): Int32Array {
  const start = claim(4 * length);
  return new Int32Array(block, start, length);
}

/** Each value over its divisor; 0 where that is not above 0. `map` on a typed array costs several times as much. */
export function quotients(values: Float64Array, divisors: Float64Array): Float64Array {
  const results = newFloats(values.length);
  for (let at = 0; at < results.length; at++)
    if (divisors[at]! > 0) results[at] = values[at]! / divisors[at]!;
  return results;
}

export function products(values: Float64Array, factors: Float64Array): Float64Array {
  const results = newFloats(values.length);
  for (let at = 0; at < results.length; at++) results[at] = values[at]! * factors[at]!;
  return results;
}

export function copyFloats(values: ArrayLike<number>): Float64Array {
  const copy = newFloats(values.length);
  copy.set(values);
  return copy;
}
