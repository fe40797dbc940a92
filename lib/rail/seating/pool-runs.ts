import { groupBy } from "@/lib/collections";
import type { Ticket } from "../network/line";
import type { SeatChart, SeatRun } from "./seat-chart";

/** The stretches on which seats are free, each as long as it goes, with neighbouring seats that are alike joined. */
export function poolRuns({
  coaches,
  blocks,
  blocked,
}: Pick<SeatChart, "coaches" | "blocks" | "blocked">): SeatRun[] {
  const taken = groupBy(
    [...blocks, ...blocked].sort((a, b) => a.from - b.from),
    ({ coach }) => coach,
  );
  return coaches.flatMap(({ seats, from: joins, to: leaves }, coach) => {
    const uses = Array.from({ length: seats }, (): Ticket[] => []);
    for (const run of taken.get(coach) ?? [])
      for (let step = 0; step < run.count; step++) uses[run.first - 1 + step]!.push(run);
    const runs: SeatRun[] = [];
    let above: SeatRun[] = [];
    uses.forEach((own, index) => {
      const starts = [joins, ...own.map(({ to }) => to)];
      above = starts.flatMap((from, gap) => {
        const to = own[gap]?.from ?? leaves;
        if (from === to) return [];
        const run = above.find((other) => other.from === from && other.to === to) ?? {
          from,
          to,
          coach,
          first: index + 1,
          count: 0,
        };
        if (run.count++ === 0) runs.push(run);
        return run;
      });
    });
    return runs;
  });
}
