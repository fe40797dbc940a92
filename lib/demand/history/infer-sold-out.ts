/** A segment is full from this share of its seats, since a few seats go unsold or are given back. */
const FULL = 0.97;
/** Up to this share, a load is put down to children on laps and seats sold twice. Beyond it, people stand. */
const OVERFULL = 1.07;
/** A limit was in force only if it was met this many times as often as it was broken. */
const MET_PER_BROKEN = 4;
const FEWEST_FULL_DAYS = 3;

/**
 * The tickets that sold exactly their quota on one day. Undefined if the sales show that the quotas did not hold,
 * as when a shared pool let many tickets go past theirs. A NaN quota is one that is not known.
 */
export function soldOutByQuota(passengers: Float64Array, quotas: ArrayLike<number>): Uint8Array | undefined {
  const flags = new Uint8Array(passengers.length);
  let [met, broken] = [0, 0];
  for (let ticket = 0; ticket < passengers.length; ticket++) {
    if (passengers[ticket]! > quotas[ticket]!) broken += 1;
    if (passengers[ticket] !== quotas[ticket]) continue;
    flags[ticket] = 1;
    if (quotas[ticket]! > 0) met += 1;
  }
  return met >= MET_PER_BROKEN * broken ? flags : undefined;
}

/**
 * The days on which a segment was full, from its load on each as a share of its seats. Undefined unless the seats
 * are a ceiling: a train that takes standing passengers turns nobody away at its seats.
 */
export function fullDays(shares: readonly number[]): boolean[] | undefined {
  const isFull = shares.map((share) => share >= FULL && share <= OVERFULL);
  const met = isFull.filter(Boolean).length;
  const broken = shares.filter((share) => share > OVERFULL).length;
  return met >= Math.max(FEWEST_FULL_DAYS, MET_PER_BROKEN * broken) ? isFull : undefined;
}
