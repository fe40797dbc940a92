let clock = { timeZone: "UTC", today: "" };

/** The screens take the date and the zone from the server, so that a browser elsewhere shows the operator's day. */
export function followClock(operators: typeof clock): void {
  clock = operators;
}

export const today = (): string => clock.today;
export const operatorZone = (): string => clock.timeZone;
