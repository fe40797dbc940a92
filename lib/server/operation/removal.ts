import { counted } from "@/lib/text";

/** A sentence about a count, or none if the count is 0. */
export function effect(count: number, singular: string, plural: string, what: string): string[] {
  return count === 0 ? [] : [`${counted(count, singular, plural)} ${what}`];
}
