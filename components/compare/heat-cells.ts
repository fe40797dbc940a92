import { largest } from "@/lib/collections";
import { describeMarks, SEAT_MARKS, type SeatMark } from "@/lib/rail/controls/seat-marks";
import type { Series } from "../charts/chart-parts";
import { signed } from "../format";
import {
  BLUES,
  countSteps,
  ORANGES,
  PERCENT_STEPS,
  REFUSED,
  shadeOf,
  stepLabels,
  ZERO,
} from "../matrix/heat-scale";
import type { MatrixCell } from "../matrix/matrix";
import type { View } from "./view";

export interface Heat {
  cells: MatrixCell[];
  legend: Series[];
  /** What the signs in the cells mean, if there are any. */
  key?: string;
}

const NO_DEMAND = { name: "No demand", colour: ZERO.background };
const NO_SEAT = { name: "Demand but no seat", colour: REFUSED.background };

/** `all` holds every rule's planned seats, so that one colour means the same under each. */
export function heatOf(
  show: View["show"],
  claims: number[],
  { planned, served, marks }: { planned: number[]; served: number[]; marks: SeatMark[] },
  against: number[],
  all: number[][],
): Heat {
  if (show === "difference") {
    const most = largest(
      claims.map(
        (_, ticket) =>
          Math.max(...all.map((set) => set[ticket]!)) - Math.min(...all.map((set) => set[ticket]!)),
      ),
    );
    const [gains, losses] = [countSteps(most, BLUES), countSteps(most, ORANGES)];
    const changes = planned.map((seats, ticket) => seats - against[ticket]!);
    return {
      cells: changes.map((change) => ({
        text: signed(change),
        style: change === 0 ? ZERO : shadeOf(change > 0 ? gains : losses, Math.abs(change)),
      })),
      legend: [
        ...stepLabels(losses, "−").reverse(),
        { name: "The same", colour: ZERO.background },
        ...stepLabels(gains, "+"),
      ],
    };
  }
  const steps = show === "fill" ? PERCENT_STEPS : countSteps(largest([claims, ...all].map(largest)), BLUES);

  const cells = claims.map((claim, ticket): MatrixCell => {
    const amount = show === "demand" ? claim : (show === "fill" ? served : planned)[ticket]!;
    if (claim === 0 && show === "fill") return { text: "–", style: ZERO };

    if (amount === 0) return { text: "0", style: claim > 0 && served[ticket] === 0 ? REFUSED : ZERO };
    // Only a ticket that is served in full shows 100, and only one with no seat shows 0.
    const value =
      show === "fill"
        ? amount >= claim
          ? 100
          : Math.min(99, Math.max(1, Math.round((100 * amount) / claim)))
        : amount;
    const sign = show === "quota" ? SEAT_MARKS[marks[ticket]!].sign : "";
    return { text: sign + value, style: shadeOf(steps, value) };
  });
  return {
    cells,
    key: show === "quota" ? describeMarks(marks) : undefined,
    legend: [
      NO_DEMAND,
      ...(show === "demand" ? [] : [NO_SEAT]),
      ...stepLabels(steps, "", show === "fill" ? "%" : ""),
    ],
  };
}
