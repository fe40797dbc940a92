import { describeFinding, fieldError, InputError } from "@/lib/errors";
import { Ledger } from "@/lib/files/records/ledger";
import { openReading } from "@/lib/files/records/open-reading";
import { readStops } from "@/lib/files/stops/read-stops";
import { pastedStopsSchema } from "@/lib/schemas/network";
import { pastedStopsResult } from "@/lib/schemas/results/network";
import { capitalised } from "@/lib/text";
import { query } from "../operation/operation";
import { withTemporaryFile } from "../uploads/temporary-file";
import { loadBook } from "./stations";

export const readPastedStops = query({
  summary: "Read one train's stops from pasted text, as a stops file is read, and store nothing",
  heavy: "computation",
  input: pastedStopsSchema,
  result: pastedStopsResult,
  async run({ text }, tx) {
    const book = await loadBook(tx);
    const trains = await withTemporaryFile("pasted", text, async (source) =>
      readStops(await openReading(source, "stops", {}, new Ledger()), book, undefined),
    ).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw fieldError(
        "text",
        capitalised(error.details.findings?.slice(0, 5).map(describeFinding).join("; ") || error.message),
      );
    });
    if (trains.length > 1)
      throw fieldError(
        "text",
        `These are the stops of ${trains.length} trains. Paste one, or import them as a file.`,
      );
    return {
      stops: trains[0]!.stops.map(({ name, code, km, boarding, alighting }) => ({
        name,
        code,
        km,
        boarding,
        alighting,
      })),
    };
  },
});
