import { entryOf } from "./collections";

const MINUTE_MS = 60_000;

/** A format takes far longer to make than to use. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** How far a zone's clock is ahead of UTC at a moment, in milliseconds. It throws for a zone that is not known. */
export function offsetsIn(timeZone: string): (moment: Date | number) => number {
  const format = entryOf(
    formats,
    timeZone,
    () => new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }),
  );
  return (moment) => {
    const [, sign = "+", hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(moment)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
  };
}

/** `Intl`'s own name for a zone, if it knows the zone. */
export function zoneNamed(timeZone: string): string | undefined {
  try {
    const name = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
    return /^[A-Za-z]/.test(name) ? name : undefined;
  } catch {
    return undefined;
  }
}

/** The names of three letters that are in the IANA database, and Japan's, which stands for nothing else. */
const SURE_ABBREVIATIONS = "UTC UCT GMT WET CET MET EET EST MST HST PRC ROC ROK JST".split(" ");

/** `Intl` takes others too, but not as everyone would: to it, BST is Bangladesh. */
export function isDoubtfulZone(timeZone: string): boolean {
  return timeZone.length === 3 && !SURE_ABBREVIATIONS.includes(timeZone.toUpperCase());
}

/** This machine's zone. One that `Intl` cannot name, as with TZ=UTC+3, goes by its offset in whole hours. */
export function machineZone(): string {
  const hours = Math.round(new Date().getTimezoneOffset() / 60);
  const byOffset = hours === 0 ? "UTC" : `Etc/GMT${hours > 0 ? "+" : ""}${hours}`;
  return zoneNamed(Intl.DateTimeFormat().resolvedOptions().timeZone ?? "") ?? byOffset;
}
