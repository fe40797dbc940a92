import { entryOf } from "@/lib/collections";
import { hasBuckets, pairsIn } from "@/lib/rail/network/buckets";
import type { Ticket } from "@/lib/rail/network/line";
import { LEARNED_DAYS, shareBookedBy, type BookingCurve } from "./booking-curve";
import type { TripCurves } from "./trip-curves";

/** A curve for people who book `lead` times as far ahead, counting the day of departure as one day. */
function stretched(curve: BookingCurve, lead: number): BookingCurve {
  if (lead === 1) return curve;
  return LEARNED_DAYS.map((daysBefore) => ({
    daysBefore,
    share: shareBookedBy(curve, (daysBefore + 1) / lead - 1),
  }));
}

/** From curves by pair to curves for tickets that may have buckets. Each bucket has its pair's curve, stretched by its lead. */
export function curvesInBuckets(curves: TripCurves, tickets: readonly Ticket[]): TripCurves {
  if (!hasBuckets(tickets)) return curves;
  const [bands, known] = [[] as BookingCurve[], new Map<string, number>()];
  const bandOf = pairsIn(tickets).flatMap((members, pair) =>
    members.map((ticket) => {
      const [band, lead] = [curves.bandOf[pair]!, tickets[ticket]!.bucket?.lead ?? 1];
      return entryOf(known, `${band} ${lead}`, () => bands.push(stretched(curves.bands[band]!, lead)) - 1);
    }),
  );
  return { source: curves.source, bands, bandOf };
}
