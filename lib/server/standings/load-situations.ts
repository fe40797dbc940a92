import { unique } from "@/lib/collections";
import { departureOf } from "@/lib/demand/departure/departure";
import type { Situation } from "@/lib/demand/standing/situation";
import { InputError, orInputError, refusalOf } from "@/lib/errors";
import { limitsFitting } from "@/lib/rail/limits/station-needs";
import { runsOn } from "@/lib/rail/network/calendar";
import type { Stop } from "@/lib/rail/network/line";
import { chosenPolicy, USUAL_AIM } from "@/lib/rail/policy/aims";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import type { Limits } from "@/lib/rail/policy/limits";
import { NO_TERMS, policyOf, type Policy } from "@/lib/rail/policy/policy";
import { termsOf } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";
import type { StoredBookings } from "../bookings/load-bookings";
import { select, type Snapshot, type Store } from "../db/database";
import { limitsInForce, termsUnder } from "../departures/departure-terms";
import { loadStoredDepartures, type StoredDeparture } from "../departures/load-departure";
import { loadFaults } from "../departures/plan-faults";
import { offerUnderPlan } from "../in-force/derive-offer";
import { safetyCheck } from "../in-force/safety";
import { requireLimitsFit } from "../network/fitting-limits";
import type { StoredClass, StoredTrain } from "../network/trains";
import { changedInputs } from "../plans/changed-inputs";
import { loadPolicies } from "../policies/load-policies";
import { offersOn } from "../stored-plans/offers";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";

/** A departure's situation, with the stored things behind it that its page shows. */
export interface StoredSituation extends Situation {
  date: string;
  /** Undefined where it lacks demand or seats. */
  stored: StoredDeparture | undefined;
  bookings: StoredBookings | undefined;
  /** Without its date's limits. */
  ownPolicy: Policy;
  draftRunId: number | null;
}

/** All that a class's standings on some dates rest on. */
export async function loadSituations(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: readonly string[],
): Promise<StoredSituation[]> {
  const { today } = store.clock;
  const departures = await loadStoredDepartures(store, train, trainClass, dates);
  const { record } = departures;
  const offers = await offersOn(store, trainClass.id, dates, { withDemand: false });
  const planIds = unique([...offers.values()].flatMap(({ id, event }) => (event === "published" ? id : [])));
  const plans = await loadPlans(store, planIds);
  const changes = await changedInputs(store, plans, departures);
  const runLimits = await limitsOfRuns(store, planIds);
  const drafts = await latestDrafts(
    store,
    trainClass.id,
    dates.filter((date) => date >= today),
  );
  const saved = (await loadPolicies(store, [trainClass.id])).get(trainClass.id);
  const savedFault = saved && (await refusalOf(requireLimitsFit(store, train, saved, "its saved policy")));
  const faults = await loadFaults(store, record);
  const whyUnsafe = safetyCheck(store);

  const situations: StoredSituation[] = [];
  for (const date of dates) {
    const runs = runsOn(train.calendar, date);
    const loaded = orInputError(() => departures.on(date));
    const stored = loaded instanceof InputError ? undefined : loaded;
    const departure = stored ?? departureOf(record, date, today);
    const [offer, bookings] = [offers.get(date), record.bookings.get(date)];
    const place = runs && offer?.event === "published" ? planIds.indexOf(offer.id) : -1;
    const plan = plans[place];
    const ownPolicy = policyFor(train.stops, saved, plan, runLimits);
    const draft = drafts.get(date);
    const isNewer = draft && draft.plan.id > (plan?.date ? plan.id : 0);
    const waiting = runs && isNewer && !(await whyUnsafe(draft.plan)) ? draft : undefined;
    const dateFault = hasLimits(departure.dateLimits)
      ? await refusalOf(requireLimitsFit(store, train, departure.dateLimits, "the limits kept for this date"))
      : null;
    situations.push({
      date,
      today,
      runs,
      departure,
      stored,
      bookings,
      lack: loaded instanceof InputError ? loaded.message : undefined,
      heardOn: bookings?.heardOn,
      strays: bookings?.strays?.tickets,
      limits: limitsInForce(departure, plan, saved),
      onSale: offer,
      plan: plan && {
        id: plan.id,
        cuts: offer!.cuts,
        lapseDate: offer!.lapse?.date ?? null,
        changes: changes[place]!,
      },
      draft: waiting && {
        ...waiting.plan,
        ...offerUnderPlan({ record, date, today }, waiting.plan).cut,
      },
      draftRunId: waiting?.runId ?? null,
      ownPolicy,
      policy: { ...ownPolicy, ...termsUnder(departure, ownPolicy) },
      fault: faults.get(date) ?? dateFault ?? savedFault ?? undefined,
    });
  }
  return situations;
}

/**
 * What the next plan would be made by, so unlike `limitsInForce` it starts from the saved policy. Without one, it is that of the plan in
 * force, or else the aim `passengers`. A plan for one date has its date's limits in
 * it, which may have been lifted since, so of its limits only those that its run gave to every date are kept.
 */
function policyFor(
  stops: readonly Stop[],
  saved: Policy | undefined,
  plan: StoredPlan | undefined,
  runLimits: Map<number, Limits>,
): Policy {
  if (!saved && !plan) return chosenPolicy({ aim: USUAL_AIM }, NO_TERMS);
  const policy = saved ?? {
    ...policyOf(plan!.rule, plan!.terms),
    limits: plan!.date ? (runLimits.get(plan!.id) ?? {}) : plan!.terms.limits,
  };
  // One that cannot be read stays as it is, so that planning says why.
  const fitting = orInputError(() => limitsFitting(stops, policy));
  return hasLimits(policy) && !(fitting instanceof InputError)
    ? { ...policy, limits: fitting.limits }
    : policy;
}

/** By plan, for those that a schedule or a run of several dates made. */
async function limitsOfRuns(store: Store, planIds: readonly number[]): Promise<Map<number, Limits>> {
  if (planIds.length === 0) return new Map();
  const runs = await select<{ ids: number[]; settings: unknown }>(
    store,
    `SELECT array_agg(p.id) AS ids, request -> 'settings' AS settings FROM "Plan" p JOIN "Run" r ON r.id = "runId"
     WHERE p.id = ANY($1) AND ("scheduleId" IS NOT NULL OR request -> 'from' <> request -> 'to') GROUP BY r.id`,
    [planIds],
  );
  return new Map(
    runs.flatMap(({ ids, settings }) =>
      ids.map((id) => [id, termsOf(settingsSchema.parse(settings)).limits] as const),
    ),
  );
}

async function latestDrafts(
  store: Store,
  classId: number,
  dates: readonly string[],
): Promise<Map<string, { plan: StoredPlan; runId: number | null }>> {
  const rows = await select<{ id: number; runId: number | null }>(
    store,
    `SELECT DISTINCT ON (date) id, "runId" FROM "Plan" WHERE "classId" = $1 AND date = ANY($2) AND status = 'draft' ORDER BY date, id DESC`,
    [classId, dates],
  );
  const plans = await loadPlans(
    store,
    rows.map(({ id }) => id),
    { withVariance: false },
  );
  return new Map(plans.map((plan, place) => [plan.date!, { plan, runId: rows[place]!.runId }]));
}
