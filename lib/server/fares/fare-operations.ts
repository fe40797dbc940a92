import { z } from "zod";
import { normalMoney } from "@/lib/rail/network/money";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { MAX_TICKETS, money } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { importedResult } from "@/lib/schemas/results/imports";
import { faresResult } from "@/lib/schemas/results/network";
import { lockNetwork } from "../db/database";
import { requireOnePerTicket } from "../demand/demand-operations";
import { recordImport } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { loadFares, storeFares } from "./fares";

export const getFares = query({
  summary: "Get a class's fares, in ticket order",
  input: trainClassSchema,
  result: faresResult,
  async run(input, tx) {
    const train = await loadTrain(tx, input.trainId);
    return {
      tickets: ticketsOf(train.stops),
      fares: await loadFares(tx, train, classNamed(train, input.class).name),
    };
  },
});

export const saveFares = command({
  summary: "Set a class's fares, in ticket order; null for no fare. Other trains keep theirs",
  heavy: "computation",
  input: trainClassSchema.extend({ fares: z.array(money.nullable()).max(MAX_TICKETS) }),
  result: importedResult,
  async run(input, tx) {
    await lockNetwork(tx);
    const train = await loadTrain(tx, input.trainId);
    const { name: className } = classNamed(train, input.class);
    const tickets = ticketsOf(train.stops);
    requireOnePerTicket(input.fares, tickets);
    const before = await loadFares(tx, train, className);
    const edits = tickets.flatMap(({ from, to }, ticket) => {
      const amount = input.fares[ticket] ? normalMoney(input.fares[ticket]) : null;
      return amount === before[ticket]
        ? []
        : [
            {
              train: train.name,
              className,
              origin: train.stops[from]!.station,
              destination: train.stops[to]!.station,
              amount,
            },
          ];
    });
    return recordImport(tx, `Typed for ${train.name} ${className}`.trim(), "fares", async (importId) => ({
      changes: [await storeFares(tx, importId, edits, [train])],
    }));
  },
});
