import { FULL_SHARE } from "@/lib/rail/railway/carried-departure";
import type { StretchLine } from "@/lib/schemas/results/railway";

export type Segment = StretchLine["segments"][number];

/** The line widens too, so the steps can be told apart in grey and by colour-blind readers. */
export const FULLNESS = [
  { from: 0, name: "Under 60% full", colour: "light-dark(#8fb4de, #4d739f)", width: 1.25 },
  { from: 0.6, name: "60–84%", colour: "light-dark(#2f74c0, #7db2f7)", width: 2 },
  { from: 0.85, name: "85–96%", colour: "light-dark(#e09112, #f0c567)", width: 3 },
  { from: FULL_SHARE, name: "Full", colour: "light-dark(#b3261e, #ff7a6e)", width: 4.25 },
];

export const shareOf = ({ carried, seats }: Segment): number => (seats > 0 ? carried / seats : 1);

export const fullnessOf = (segment: Segment): (typeof FULLNESS)[number] =>
  FULLNESS.findLast(({ from }) => shareOf(segment) >= from)!;

/** A click on a train opens the class that is fullest. */
export const fullestOf = (segments: readonly Segment[]): Segment =>
  segments.reduce((best, own) => (shareOf(own) > shareOf(best) ? own : best));
