import { DAY_MINUTES } from "@/lib/rail/network/stop-times";

const CLOCK =
  /^(?:\d[\d./-]{5,9}[ t])?(\d{1,3}) ?[:h.时時시] ?([0-5]\d)(?::[0-5]\d|[分분])? ?(?:([ap])\.?m\.?)? ?(?:\(?\+ ?(\d)d?\)?)?$/;

/** Minutes from midnight, of "22:05", "26:00:00", "2:00 pm", "22h05", "2205" or "02:00+1". */
export function parseClock(text: string): number | undefined {
  const plain = text.normalize("NFKC").toLowerCase();
  const [, hour, minute, half, days = 0] = CLOCK.exec(plain) ?? /^([0-4]\d)([0-5]\d)$/.exec(plain) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  return Number(days) * DAY_MINUTES + hours * 60 + Number(minute);
}

/** A clock that goes back by no more than this has crossed into another time zone, and not into another day. */
const ZONE_MINUTES = 120;

/** Counts the midnights that a journey passes, from its times in running order. */
export class JourneyClock {
  last = -Infinity;

  next(minutes: number): number {
    while (minutes < this.last - ZONE_MINUTES) minutes += DAY_MINUTES;
    return (this.last = minutes);
  }
}
