/** A time of day anywhere in a cell, as in "d 8.05". */
export const CLOCK = /(\d{1,2})[:.h](\d\d)/;

/** Whether one time comes less than half a day before another, so that 23:50 is earlier than 00:10. */
export function isEarlier(first = "", second = ""): boolean {
  const [from = NaN, to = NaN] = [first, second].map((text) => {
    const [, hour, minute] = CLOCK.exec(text) ?? [];
    return Number(hour) * 60 + Number(minute);
  });
  const gap = (to - from + 1440) % 1440;
  return gap > 0 && gap < 720;
}
