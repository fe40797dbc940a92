import { z } from "zod";
import { MAX_PASSENGERS } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS } from "@/lib/schemas/common";
import { typedResult } from "@/lib/schemas/results/imports";
import { lockNetwork } from "../db/database";
import { daySchema } from "../demand/demand-operations";
import { DemandWriter } from "../demand/demand-writer";
import { loadHistory } from "../demand/history";
import { edit } from "../effects/edit";
import { recordImport, TYPED_PREFIX } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";
import { cellsSchema, typedValues } from "./typed-cells";

const count = z.number().min(0).max(MAX_PASSENGERS);

export const saveDemand = edit({
  summary:
    "Set one date's passengers: all in ticket order, or some cells. It is listed with the imports, and can be undone",
  heavy: "computation",
  input: daySchema.extend({
    passengers: z.array(count).max(MAX_TICKETS).optional(),
    cells: cellsSchema(count.nullable()),
  }),
  result: typedResult,
  async run({ trainId, class: className, date, passengers, cells }, tx) {
    await lockNetwork(tx);
    const train = await loadTrain(tx, trainId);
    const trainClass = classNamed(train, className);
    const [before] = await loadHistory(
      tx,
      trainClass.id,
      train.stops,
      date ? { from: date, to: date } : "undated",
    );
    const stored = ticketsOf(train.stops).map((_, ticket) => before?.passengers[ticket] ?? NaN);
    // A cell that was read as blank has not been changed by a colleague who stored the rest of the day.
    const typed = typedValues(
      train.stops,
      stored.map((value) => value || 0),
      passengers,
      cells?.map(({ was, ...cell }) => ({ ...cell, was: was === null ? 0 : was })),
    );
    // A pair with no figure is read as 0, and sending that back, or a blank, says nothing of it.
    const isSilent = (ticket: number, value: number | null): boolean =>
      Number.isNaN(stored[ticket]) && (value === null || (value === 0 && before !== undefined && !cells));
    const pairs = new Map(
      [...typed]
        .filter(([ticket, value]) => !isSilent(ticket, value))
        .map(([ticket, value]) => [
          ticket,
          {
            passengers: value ?? 0,
            waitlisted: before?.waitlisted?.[ticket] ?? 0,
            soldOut: before?.soldOut?.[ticket] === 1,
          },
        ]),
    );
    const name = [TYPED_PREFIX, train.name, trainClass.name, date].filter(Boolean).join(" ");
    return recordImport(tx, name, "demand", async (importId) => {
      const writer = new DemandWriter(tx, [train], importId, 0);
      if (pairs.size > 0)
        await writer.write([
          { train: 0, classIndex: train.classes.indexOf(trainClass), date: date ?? null, pairs },
        ]);
      return { changes: [writer.change] };
    });
  },
});
