export const METHODS = {
  pooled: "Pooled",
  "pooled-steady": "Pooled, slow to change",
  "pooled-quick": "Pooled, quick to change",
  "weekday-mean": "Mean of the last four such weekdays",
  "last-week": "Same day last week",
  mean: "Mean of the last four weeks",
  yearly: "Pooled, from a year or more",
} as const;

export type MethodId = keyof typeof METHODS;
export const METHOD_IDS = Object.keys(METHODS) as MethodId[];

/** In one request. */
export const MAX_FORECAST_DAYS = 366;
