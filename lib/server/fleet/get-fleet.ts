import { pageOf } from "@/lib/schemas/common";
import { ATTENTIONS, fleetSchema, type Attention } from "@/lib/schemas/fleet";
import { fleetResult } from "@/lib/schemas/results/fleet";
import { findTrains } from "../network/find-trains";
import { query } from "../operation/operation";
import { fleetRows, windowOf } from "./fleet-rows";

export const getFleet = query({
  summary:
    "Get trains by dates, with expected loads and what needs attention. While any is `pending`, refresh the fleet",
  heavy: "computation",
  input: fleetSchema,
  result: fleetResult,
  async run(input, tx) {
    const window = windowOf(input);
    const found = await findTrains(tx, input.search);
    const rows = await fleetRows(
      tx,
      found.map(({ id }) => id),
      window,
    );
    const trains = found.map((train) => ({ ...train, ...rows.get(train.id)! }));
    const needing = (attention: Attention | undefined): typeof trains =>
      trains.filter((train) => !attention || train.attention.includes(attention));
    const chosen = needing(input.attention);
    return {
      ...pageOf(chosen, input),
      trainIds: chosen.map(({ id }) => id),
      dates: window.dates,
      matching: trains.length,
      attention: Object.fromEntries(
        ATTENTIONS.map((attention) => [attention, needing(attention).length]),
      ) as Record<Attention, number>,
      pending: trains.filter(({ isPending }) => isPending).length,
      lastHistory:
        trains
          .flatMap(({ lastHistory }) => lastHistory ?? [])
          .sort()
          .at(-1) ?? null,
    };
  },
});
