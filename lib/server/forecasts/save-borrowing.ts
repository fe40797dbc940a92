import { fieldError } from "@/lib/errors";
import { borrowingSchema } from "@/lib/schemas/forecasts";
import { doneResult } from "@/lib/schemas/results/common";
import { toJson } from "../db/database";
import { loadTrain, type StoredTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";

const callsAt = (train: StoredTrain | undefined, station: string): boolean =>
  train?.stops.some((stop) => stop.station === station) ?? false;

export const saveBorrowing = command({
  summary:
    "Name the similar train or stops from which a train's forecast borrows while it has little history",
  input: borrowingSchema,
  result: doneResult,
  async run({ trainId, similarTrainId, percent, stops }, tx) {
    const train = await loadTrain(tx, trainId);
    if (similarTrainId === trainId) throw fieldError("similarTrainId", "Choose another train than this one");
    const similar = similarTrainId === null ? undefined : await loadTrain(tx, similarTrainId);
    stops.forEach(({ station, like }, index) => {
      if (!callsAt(train, station))
        throw fieldError(`stops.${index}.station`, `Train ${train.name} does not call there`);
      if (stops.findIndex((other) => other.station === station) < index)
        throw fieldError(`stops.${index}.station`, "This stop is already listed");
      if (like === station)
        throw fieldError(`stops.${index}.like`, "Choose another station than the stop itself");
      if (!callsAt(train, like) && !callsAt(similar, like))
        throw fieldError(`stops.${index}.like`, "Neither this train nor the similar one calls there");
    });
    const lends = (station: string): boolean =>
      callsAt(similar, stops.find((stop) => stop.station === station)?.like ?? station);
    if (similar && train.stops.filter(({ station }) => lends(station)).length < 2)
      throw fieldError(
        "similarTrainId",
        `Train ${similar.name} has no station pair in common with this one. Say which of its stops are like these`,
      );

    const where = { trainId };
    const data = { trainId, similarTrainId, percent, stops: toJson(stops) };
    if (similar || stops.length > 0) await tx.db.borrowing.upsert({ where, create: data, update: data });
    else await tx.db.borrowing.deleteMany({ where });
    await audit(tx, "changed", `what the forecast of train ${train.name} borrows`);
    return {};
  },
});
