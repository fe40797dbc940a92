const DECIMALS = 4;

/** An amount of money: decimal text with at most ten digits before the point and four after. */
export const MONEY = /^\d{1,10}(\.\d{1,4})?$/;

function toUnits(amount: string): bigint {
  const [whole = "", fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(DECIMALS, "0"));
}

function fromUnits(units: bigint): string {
  if (units < 0n) return `-${fromUnits(-units)}`;
  const digits = units.toString().padStart(DECIMALS + 1, "0");
  const fraction = digits.slice(-DECIMALS).replace(/0+$/, "");
  return digits.slice(0, -DECIMALS) + (fraction && `.${fraction}`);
}

/** One spelling for each amount: "012.50" is "12.5". */
export function normalMoney(amount: string): string {
  return fromUnits(toUnits(amount));
}

let last: { fares: (string | null)[]; values: readonly number[] } = { fares: [], values: [] };

/** Fares as numbers, with 0 for none. A class's dates share their fares, so the last ones are not parsed again. */
export function fareValues(fares: readonly (string | null)[]): readonly number[] {
  const known = last.fares;
  if (fares.length !== known.length || fares.some((fare, ticket) => fare !== known[ticket]))
    last = { fares: [...fares], values: fares.map(Number) };
  return last.values;
}

/** The exact takings from whole quotas. A ticket with no fare adds nothing. */
export function revenueOf(quotas: readonly number[], fares: readonly (string | null)[]): string {
  // Whole units add up exactly in a double until they pass its 53 bits.
  let units = 0;
  const [values, scale] = [fareValues(fares), 10 ** DECIMALS];
  for (let ticket = 0; ticket < fares.length; ticket++)
    if (quotas[ticket]) units += Math.round(values[ticket]! * scale) * quotas[ticket]!;
  if (Number.isSafeInteger(units)) return fromUnits(BigInt(units));
  return fromUnits(
    fares.reduce(
      (total, fare, index) => (fare && quotas[index] ? total + toUnits(fare) * BigInt(quotas[index]) : total),
      0n,
    ),
  );
}

/** One amount less another, with a minus sign if it is below zero; null if either is not known. */
export function moneyDifference(amount: string | null, less: string | null): string | null {
  return amount === null || less === null ? null : fromUnits(toUnits(amount) - toUnits(less));
}

/** A rate for each km times a distance to the metre, rounded to four decimals. */
export function fareForDistance(farePerKm: string, km: number): string {
  return fromUnits((toUnits(farePerKm) * BigInt(Math.round(km * 1000)) + 500n) / 1000n);
}

/** A share of an amount, to four decimals. The share counts to a millionth. */
export function shareOfMoney(amount: string, share: number): string {
  return fromUnits((toUnits(amount) * BigInt(Math.round(share * 1e6)) + 500_000n) / 1_000_000n);
}
