import { pageOf } from "@/lib/schemas/common";
import { ATTENTIONS, fleetSchema, type Attention } from "@/lib/schemas/fleet";
import { findTrains } from "../network/find-trains";
import { query } from "../operation";
import { fleetRows, windowOf } from "./fleet-rows";

export const getFleet = query({
  summary:
    "Get trains by dates, with expected loads and what needs attention. While any is `pending`, refresh the fleet",
  heavy: "computation",
  input: fleetSchema,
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
      /** Of all pages. */
      trainIds: chosen.map(({ id }) => id),
      dates: window.dates,
      /** These are of all trains that match the search. */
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
