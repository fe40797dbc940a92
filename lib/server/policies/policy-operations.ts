import { learnCancellations } from "@/lib/demand/bookings/cancellations";
import { TRIP_BANDS, tripCurves } from "@/lib/demand/bookings/trip-curves";
import { limitsFitting, needsOf } from "@/lib/rail/limits/station-needs";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import type { Policy } from "@/lib/rail/policy/policy";
import { policyName } from "@/lib/rail/policy/policy-name";
import { ruleSchema, trainClassSchema } from "@/lib/schemas/compare";
import { policyFrom, policySettings, settingsOf } from "@/lib/schemas/plan-settings";
import { bookingCurveSchema } from "@/lib/schemas/policies";
import {
  curveResult,
  deletedPolicyResult,
  policyResult,
  savedPolicyResult,
} from "@/lib/schemas/results/policies";
import { settingsSchema } from "@/lib/schemas/settings";
import { trainAndClass } from "@/lib/text";
import { toJson, type Store } from "../db/database";
import { loadBookedDays } from "../demand/history";
import { loadFares } from "../fares/fares";
import { requireLimitsFitSomeTrain } from "../network/fitting-limits";
import { withStationNames } from "../network/station-names";
import { classNamed, loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { loadBookingCurve, loadEditedCurve } from "./booking-curves";
import { loadPolicies } from "./load-policies";

async function chosenClass(
  store: Store,
  choice: { trainId: number; class?: string },
): Promise<{ train: StoredTrain; trainClass: StoredClass; classId: number; subject: string }> {
  const train = await loadTrain(store, choice.trainId);
  const trainClass = classNamed(train, choice.class);
  return {
    train,
    trainClass,
    classId: trainClass.id,
    subject: trainAndClass(train.name, trainClass.name),
  };
}

export async function storePolicy({ db }: Store, classId: number, policy: Policy): Promise<void> {
  const data = { classId, rule: policy.rule, settings: toJson(settingsOf(policy)), savedAt: new Date() };
  await db.policy.upsert({ where: { classId }, create: data, update: data });
}

export const getPolicy = query({
  summary:
    "Get a class's saved sales policy, or null, its booking curves, and what its cancellations suggest",
  input: trainClassSchema,
  result: policyResult,
  async run(input, tx) {
    const {
      train: { stops },
      trainClass,
      classId,
    } = await chosenClass(tx, input);
    const policy = (await loadPolicies(tx, [classId])).get(classId);
    const booked = await loadBookedDays(tx, classId, stops);
    const curves = tripCurves(stops, ticketsOf(stops), booked, await loadEditedCurve(tx, classId));
    return {
      policy: policy ? { ...policySettings(policy), name: policyName(policy) } : null,
      bookingCurve: await loadBookingCurve(tx, classId),
      tripCurves: curves.bands.flatMap((points, band) =>
        curves.bandOf.includes(band) ? { upToShareOfRoute: TRIP_BANDS[band]!, points } : [],
      ),
      cancellations:
        trainClass.seats.length > 0
          ? learnCancellations(booked, curves, Math.min(...trainClass.seats))
          : null,
    };
  },
});

export const savePolicy = command({
  summary: "Save a rule and settings as a class's sales policy. Tickets sold and scaled demand are left out",
  heavy: "computation",
  input: trainClassSchema.extend({ rule: ruleSchema, settings: settingsSchema.default({}) }),
  result: savedPolicyResult,
  async run({ rule, settings, ...choice }, tx) {
    const { train, trainClass, subject } = await chosenClass(tx, choice);
    const { id, name, seats } = trainClass;
    // A trial plan refuses now what would otherwise fail in every later run.
    const inputs = {
      stops: train.stops,
      seats: seats.length > 0 ? seats : sameSeats(train.stops, MAX_SEATS),
      demand: ticketsOf(train.stops).map(() => 0),
      fares: await loadFares(tx, train, name),
    };
    const given = policyFrom({ rule, settings });
    await requireLimitsFitSomeTrain(tx, given, [train]);
    const strays = needsOf(given).filter(({ isMetBy }) => !isMetBy(train.stops));
    const policy = strays.length > 0 ? { ...given, limits: limitsFitting(train.stops, given).limits } : given;
    const notes = [];
    for (const { what } of strays)
      notes.push(await withStationNames(tx, `Left out ${what}, which is for another train.`));
    await planDeparture(inputs, rule, policy);
    await storePolicy(tx, id, policy);
    await audit(tx, "set", `the sales policy of ${subject} to ${policyName(policy)}`);
    return { name: policyName(policy), notes };
  },
});

export const deletePolicy = command({
  summary: "Forget a class's sales policy. Plans keep their own copy",
  input: trainClassSchema,
  result: deletedPolicyResult,
  async run(input, tx) {
    const { classId, subject } = await chosenClass(tx, input);
    const { count } = await tx.db.policy.deleteMany({ where: { classId } });
    await audit(tx, "deleted", `the sales policy of ${subject}`);
    return { deleted: count === 1 };
  },
});

export const saveBookingCurve = command({
  summary: "Set a class's booking curve. Null goes back to the one learned from its sales, or assumed",
  input: trainClassSchema.extend({ points: bookingCurveSchema.nullable() }),
  result: curveResult,
  async run({ points, ...choice }, tx) {
    const { classId, subject } = await chosenClass(tx, choice);
    const data = points && { classId, points: toJson(points) };
    if (data) await tx.db.bookingCurve.upsert({ where: { classId }, create: data, update: data });
    else await tx.db.bookingCurve.deleteMany({ where: { classId } });
    await audit(tx, data ? "set" : "deleted", `the booking curve of ${subject}`);
    return loadBookingCurve(tx, classId);
  },
});
