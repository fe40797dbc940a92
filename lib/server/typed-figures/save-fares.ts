import { z } from "zod";
import { normalMoney } from "@/lib/rail/network/money";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, money } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { typedResult } from "@/lib/schemas/results/imports";
import { lockNetwork } from "../db/database";
import { edit } from "../effects/edit";
import { loadFares, storeFares } from "../fares/fares";
import { recordImport, TYPED_PREFIX } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";
import { cellsSchema, typedValues } from "./typed-cells";

const normal = <Blank extends null | undefined>(amount: string | Blank): string | Blank =>
  amount && normalMoney(amount);

export const saveFares = edit({
  summary:
    "Set a class's fares: all in ticket order, or some cells. Null is no fare. Other trains keep theirs",
  heavy: "computation",
  input: trainClassSchema.extend({
    fares: z.array(money.nullable()).max(MAX_TICKETS).optional(),
    cells: cellsSchema(money.nullable()),
  }),
  result: typedResult,
  async run({ trainId, class: given, fares, cells }, tx) {
    await lockNetwork(tx);
    const train = await loadTrain(tx, trainId);
    const { name: className } = classNamed(train, given);
    const [tickets, before] = [ticketsOf(train.stops), await loadFares(tx, train, className)];
    const typed = typedValues(
      train.stops,
      before,
      fares?.map(normal),
      cells?.map((cell) => ({ ...cell, value: normal(cell.value), was: normal(cell.was) })),
    );
    const edits = [...typed]
      .filter(([ticket, amount]) => amount !== before[ticket])
      .map(([ticket, amount]) => ({
        train: train.name,
        className,
        origin: train.stops[tickets[ticket]!.from]!.station,
        destination: train.stops[tickets[ticket]!.to]!.station,
        amount,
      }));
    return recordImport(
      tx,
      `${TYPED_PREFIX} ${train.name} ${className}`.trim(),
      "fares",
      async (importId) => ({
        changes: [await storeFares(tx, importId, edits, [train])],
      }),
    );
  },
});
