import type { TrainSpec } from "@/lib/rail/network/train";
import type { Cell } from "./csv";

const yesNo = (flag: boolean): string => (flag ? "yes" : "no");

/** The stops of trains in the plain form, header first, without classes or seats. */
export function stopsTable(trains: readonly Pick<TrainSpec, "name" | "stops">[]): Cell[][] {
  const rows = trains.flatMap(({ name: train, stops }) =>
    stops.map(({ name, code, km, boarding, alighting }, position) => [
      train,
      position + 1,
      name,
      code ?? "",
      km ?? "",
      yesNo(boarding),
      yesNo(alighting),
    ]),
  );
  return [["train", "sequence", "station", "code", "km", "boarding", "alighting"], ...rows];
}
