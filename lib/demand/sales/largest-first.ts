/**
 * The positions of some times, from the largest to the least. They are days ahead, spread evenly within each day, so each can be put
 * near its place at once. That is several times quicker than a general sort, which took much of a simulation's time.
 */
export function largestFirst(times: readonly number[]): Uint32Array {
  const { length } = times;
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < length; at++) {
    least = Math.min(least, Math.floor(times[at]!));
    most = Math.max(most, Math.floor(times[at]!));
  }
  const dayStarts = new Uint32Array(Math.max(0, most - least + 2));
  for (let at = 0; at < length; at++) dayStarts[most - Math.floor(times[at]!) + 1]!++;
  accumulate(dayStarts);

  // A day has as many slots as it has times.
  const [slots, slotStarts] = [new Uint32Array(length), new Uint32Array(length + 1)];
  for (let at = 0; at < length; at++) {
    const day = Math.floor(times[at]!);
    const start = dayStarts[most - day]!;
    const end = dayStarts[most - day + 1]!;
    slots[at] = Math.max(start, end - 1 - Math.floor((times[at]! - day) * (end - start)));
    slotStarts[slots[at]! + 1]!++;
  }
  accumulate(slotStarts);
  const order = new Uint32Array(length);
  for (let at = 0; at < length; at++) order[slotStarts[slots[at]!]!++] = at;

  for (let sorted = 1; sorted < length; sorted++) {
    const next = order[sorted]!;
    let place = sorted;
    for (; place > 0 && times[order[place - 1]!]! < times[next]!; place--) order[place] = order[place - 1]!;
    order[place] = next;
  }
  return order;
}

function accumulate(counts: Uint32Array): void {
  for (let at = 1; at < counts.length; at++) counts[at]! += counts[at - 1]!;
}
