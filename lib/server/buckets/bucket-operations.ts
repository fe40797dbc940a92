import { trainClassSchema } from "@/lib/schemas/compare";
import { bucketsResult } from "@/lib/schemas/results/buckets";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadBucketSets } from "./buckets";

export const getBuckets = query({
  summary: "Get the buckets into which a class's tickets are divided",
  input: trainClassSchema,
  result: bucketsResult,
  async run(input, tx) {
    return { sets: await loadBucketSets(tx, classNamed(await loadTrain(tx, input.trainId), input.class).id) };
  },
});
