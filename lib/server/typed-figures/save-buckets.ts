import { z } from "zod";
import { fieldError } from "@/lib/errors";
import type { BucketSet } from "@/lib/rail/network/bucket-sets";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { pairKey } from "@/lib/rail/network/tickets";
import { bucketSetSchema } from "@/lib/schemas/buckets";
import { MAX_TICKETS } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { typedResult } from "@/lib/schemas/results/imports";
import { quoted, trainAndClass } from "@/lib/text";
import { storeBuckets } from "../buckets/buckets";
import { lockNetwork } from "../db/database";
import { edit } from "../effects/edit";
import { recordImport, TYPED_PREFIX } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";

export const saveBuckets = edit({
  summary:
    "Set a class's buckets, in place of any that it has; no sets removes them. Plans keep the buckets that they were made with",
  input: trainClassSchema.extend({ sets: z.array(bucketSetSchema).max(MAX_TICKETS) }),
  result: typedResult,
  async run(input, tx) {
    await lockNetwork(tx);
    const train = await loadTrain(tx, input.trainId);
    const { id: classId, name } = classNamed(train, input.class);
    const find = stationFinder(train.stops);
    const seen = new Set<string>();
    const sets = input.sets.map(({ buckets, ...ends }, index): BucketSet => {
      const [origin, destination] = [ends.origin, ends.destination].map((reference) => {
        if (reference !== undefined && find(reference) === undefined)
          throw fieldError(
            `sets.${index}`,
            `sets.${index}: train ${train.name} does not call at ${quoted(reference)}`,
          );
        return reference && find(reference);
      });
      if (seen.size === seen.add(pairKey(origin ?? "", destination ?? "")).size)
        throw fieldError(`sets.${index}`, `sets.${index}: an earlier set is for the same tickets`);
      return { origin, destination, buckets };
    });
    return recordImport(
      tx,
      `${TYPED_PREFIX} ${trainAndClass(train.name, name)}`,
      "buckets",
      async (importId) => ({
        changes: [await storeBuckets(tx, importId, [{ classId, sets }])],
      }),
    );
  },
});
