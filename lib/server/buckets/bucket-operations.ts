import { z } from "zod";
import { fieldError } from "@/lib/errors";
import type { BucketSet } from "@/lib/rail/network/bucket-sets";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { pairKey } from "@/lib/rail/network/tickets";
import { bucketSetSchema } from "@/lib/schemas/buckets";
import { MAX_TICKETS } from "@/lib/schemas/common";
import { trainClassSchema } from "@/lib/schemas/compare";
import { bucketsResult } from "@/lib/schemas/results/buckets";
import { importedResult } from "@/lib/schemas/results/imports";
import { quoted, trainAndClass } from "@/lib/text";
import { lockNetwork } from "../db/database";
import { recordImport } from "../import-log/record-import";
import { classNamed, loadTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { loadBucketSets, storeBuckets } from "./buckets";

export const getBuckets = query({
  summary: "Get the buckets into which a class's tickets are divided",
  input: trainClassSchema,
  result: bucketsResult,
  async run(input, tx) {
    return { sets: await loadBucketSets(tx, classNamed(await loadTrain(tx, input.trainId), input.class).id) };
  },
});

export const saveBuckets = command({
  summary:
    "Set a class's buckets, in place of any that it has; no sets removes them. Plans keep the buckets that they were made with",
  input: trainClassSchema.extend({ sets: z.array(bucketSetSchema).max(MAX_TICKETS) }),
  result: importedResult,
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
    return recordImport(tx, `Typed for ${trainAndClass(train.name, name)}`, "buckets", async (importId) => ({
      changes: [await storeBuckets(tx, importId, [{ classId, sets }])],
    }));
  },
});
