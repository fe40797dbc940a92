import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { Ledger } from "../records/ledger";
import { readRecords, type Reading } from "../records/read-records";
import { OpenPlacer } from "./plain-demand";

export interface TrainInDemand {
  name: string;
  classes: string[];
  /** The stations in running order, and whether any row runs against it. Throws if the file does not show it. */
  route(): { stations: string[]; bothWays: boolean };
}

/** The trains that a demand file names, with what it shows of each. */
export async function trainsInDemand(reading: Reading): Promise<TrainInDemand[]> {
  const placer = new OpenPlacer();
  const seen = new Map<number, { classes: Set<number>; pairs: Set<number> }>();
  await readRecords({ ...reading, ledger: new Ledger() }, (record) => {
    const target = placer.place(record, 0);
    if (!target) return;
    const train = entryOf(seen, target.train, () => ({
      classes: new Set<number>(),
      pairs: new Set<number>(),
    }));
    train.classes.add(target.classIndex);
    train.pairs.add(target.pair);
  });

  const { layout } = reading;
  const axis =
    layout.spread && layout.spread.field !== "date"
      ? matrixAxis(reading).map((label) => placer.stations.indexOf(label))
      : undefined;

  return [...seen].map(([train, { classes, pairs }]) => ({
    name: placer.trains.all[train]!,
    classes: [...classes].map((index) => placer.classes.all[index]!),
    route() {
      const rides = [...pairs].map((pair) => placer.pairs[pair]!);
      const order = axis ? unique([...axis, ...rides.flat()]) : runningOrder(rides);
      if (!order)
        throw new InputError(
          `the rows do not show the order of the stops${placer.trains.all[train] && ` of train ${placer.trains.all[train]}`}. Add a stops file that lists them in running order`,
        );
      const backward = rides.filter(([from, to]) => order.indexOf(from) > order.indexOf(to)).length;
      if (backward === rides.length) order.reverse();
      return {
        stations: order.map((station) => placer.stations.all[station]!),
        bothWays: backward > 0 && backward < rides.length,
      };
    },
  }));
}

/** A triangular matrix may lack its first station across the top, and its last down the side. */
function matrixAxis({ layout, table }: Reading): string[] {
  const { columns, totals } = layout.spread!;
  const across = columns.flatMap((column) => (totals.includes(column) ? [] : layout.headers[column]!));
  const first = table.sample.find(({ line }) => line >= layout.firstLine)?.cells[
    (layout.columns.origin ?? layout.columns.destination)!
  ];
  return first && !across.includes(first) ? [first, ...across] : across;
}

/** The one order in which every ride runs forward, if there is exactly one. Two stations need no proof. */
function runningOrder(rides: [number, number][]): number[] | undefined {
  const left = new Set(rides.flat());
  if (left.size === 2) return [...left];
  const order: number[] = [];
  while (left.size > 0) {
    const reached = new Set(rides.filter(([from]) => left.has(from)).map(([, to]) => to));
    const [next, rival] = [...left].filter((station) => !reached.has(station));
    if (next === undefined || rival !== undefined) return undefined;
    order.push(next);
    left.delete(next);
  }
  return order;
}
