import { z } from "zod";
import { InputError } from "@/lib/errors";
import { readTicketCounts } from "@/lib/files/departures/read-ticket-counts";
import { name } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { importOptionsSchema } from "@/lib/schemas/imports";
import { countsResult } from "@/lib/schemas/results/imports";
import { store } from "../db/database";
import { loadBook } from "../network/stations";
import { classNamed, loadTrain } from "../network/trains";
import { operation } from "../operation/operation";
import { readBody } from "../operation/read-body";
import { withTemporaryFile } from "../uploads/temporary-file";

export const readCounts = operation({
  summary:
    "Read a class's quotas or tickets sold, in ticket order, from a table sent as the request's body, and store nothing",
  input: trainClassSchema.extend({
    what: z.enum(["quotas", "sold"]),
    name,
    options: importOptionsSchema.default({}),
  }),
  file: z.file(),
  role: "viewer",
  heavy: "computation",
  result: countsResult,
  async run(input, { body }) {
    const content = await readBody(body!);
    const train = await loadTrain(store(), input.trainId);
    const wanted = classNamed(train, input.class);
    // A file with no class column is about the class in hand; one with it may hold the others too.
    const options = { ...(wanted.name && { class: wanted.name }), ...input.options };
    const book = await loadBook(store());
    const { counts, tally } = await withTemporaryFile(input.name, content, (source) =>
      readTicketCounts(
        source,
        input.what,
        [{ train: train.name, className: wanted.name, stops: train.stops }],
        options,
        book,
      ),
    );
    if (!counts[0]) throw new InputError(`${input.name} has no row for train ${train.name}.`);
    return { counts: counts[0], tally };
  },
});
