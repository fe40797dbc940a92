// The rules' problems as a user of highs would put them, in the sparse arrays that it solves fastest.
import loadHighs from "highs";
import { indexesWhere, zeros } from "@/lib/collections";
import { segmentLoads } from "@/lib/rail/network/tickets";

const segmentsOf = ({ from, to }) => Array.from({ length: to - from }, (_, step) => from + step);

/** A model to minimise, from columns `{cost, lower, upper, entries: [[row, value]]}` and each row's upper bound. */
function modelOf(columns, rowUpper) {
  const size = { numCols: columns.length, numRows: rowUpper.length };
  const entries = columns.flatMap((column) => column.entries);
  const starts = [0];
  for (const column of columns) starts.push(starts.at(-1) + column.entries.length);
  return {
    ...size,
    colCost: columns.map(({ cost }) => cost),
    colLower: columns.map(({ lower = 0 }) => lower),
    colUpper: columns.map(({ upper }) => upper),
    rowLower: rowUpper.map(() => -Infinity),
    rowUpper,
    matrix: {
      format: "csc",
      ...size,
      starts: new Int32Array(starts),
      indices: new Int32Array(entries.map(([row]) => row)),
      values: new Float64Array(entries.map(([, value]) => value)),
    },
  };
}

export function solveArrays(highs, data) {
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false });
    model.run();
    return model.getObjectiveValue();
  });
}

export function revenueArrays({ seats, tickets, demand, fares, sold }) {
  const columns = tickets.map((ticket, index) => ({
    cost: -fares[index],
    lower: sold?.[index],
    upper: demand[index],
    entries: segmentsOf(ticket).map((segment) => [segment, 1]),
  }));
  return modelOf(columns, seats);
}

/** WebAssembly is optimised in the background, and runs many times slower until then. */
export async function warmHighs(model) {
  const highs = await loadHighs();
  for (let solves = 0; solves < 1500; solves++) solveArrays(highs, model);
  return highs;
}

/** Progressive filling: raise the least amount of the open tickets as far as it goes, fix those that are stuck, repeat. */
export function ceaByLinearPrograms(highs, { seats, tickets, demand }) {
  const amounts = zeros(tickets.length);
  let open = indexesWhere(demand, (most) => most > 0);
  while (open.length > 0) {
    for (const ticket of open) amounts[ticket] = 0;
    const room = segmentLoads(seats.length, tickets, amounts).map((load, segment) =>
      Math.max(0, seats[segment] - load),
    );
    const columns = open.map((ticket, row) => ({
      cost: 0,
      upper: demand[ticket],
      entries: [...segmentsOf(tickets[ticket]).map((segment) => [segment, 1]), [seats.length + row, -1]],
    }));
    columns.push({ cost: -1, upper: Infinity, entries: open.map((_, row) => [seats.length + row, 1]) });
    const level = -solveArrays(highs, modelOf(columns, [...room, ...zeros(open.length)]));
    for (const ticket of open) amounts[ticket] = level;
    const hasRoom = segmentLoads(seats.length, tickets, amounts).map(
      (load, segment) => load < seats[segment] - 1e-6,
    );
    open = open.filter(
      (ticket) =>
        level < demand[ticket] - 1e-7 && segmentsOf(tickets[ticket]).every((segment) => hasRoom[segment]),
    );
  }
  return amounts;
}
