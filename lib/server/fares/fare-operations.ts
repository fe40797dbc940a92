import { ticketsOf } from "@/lib/rail/network/tickets";
import { trainClassSchema } from "@/lib/schemas/compare";
import { faresResult } from "@/lib/schemas/results/network";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadFares } from "./fares";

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
