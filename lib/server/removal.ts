import { counted } from "@/lib/text";

/** What a delete does beyond its subject, in sentences. With `dryRun`, it is only told. */
export interface Removal {
  effects: string[];
}

/** A sentence about a count, or none if the count is 0. */
export function effect(count: number, singular: string, plural: string, what: string): string[] {
  return count === 0 ? [] : [`${counted(count, singular, plural)} ${what}`];
}
