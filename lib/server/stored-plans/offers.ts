import { unique, zeros } from "@/lib/collections";
import { closedControls, openControls } from "@/lib/rail/controls/controls";
import type { Lapse } from "@/lib/rail/controls/lapse";
import { runsOn } from "@/lib/rail/network/calendar";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { sameSeats } from "@/lib/rail/network/train";
import { FIRST_COME } from "@/lib/rail/policy/policy";
import { settingsOf } from "@/lib/schemas/plan-settings";
import type { FeedEvent } from "@/lib/schemas/results/feed";
import { stopsResult } from "@/lib/schemas/results/network";
import type { Snapshot, Store } from "../db/database";
import type { StoredTrain } from "../network/trains";
import { ceilingsIn } from "./control-columns";
import { loadCuts, type Cut } from "./cuts";
import { itemsOn, type StoredItem } from "./feed-items";
import { loadPlans, type StoredPlan } from "./stored-plan";

/**
 * What is on sale, as the feed tells it: a plan with its inputs and controls as they have been fitted to the departure. Unless
 * the event is `published`, it is the last plan that held, and nothing of it is left but its names and its rule. The feed, the exports,
 * the screens and the forecasts all read this, and work out nothing of their own.
 */
export interface Offer extends StoredPlan, Cut {
  event: FeedEvent;
  /** Whether its inputs and controls are other than the plan's own. */
  isDerived: boolean;
  lapse: Lapse | null;
}

type Loading = Parameters<typeof loadPlans>[2];

/** One for each item, in their order. */
export async function loadOffers(
  store: Store,
  items: readonly StoredItem[],
  loading?: Loading,
): Promise<Offer[]> {
  const plans = await loadPlans(store, unique(items.map(({ planId }) => planId)), loading);
  const byId = new Map(plans.map((plan) => [plan.id, plan]));
  const cuts = await loadCuts(store, unique(items.flatMap(({ cutId }) => cutId ?? [])));
  return items.map((item) => {
    const plan = byId.get(item.planId)!;
    const derived = cuts.get(item.cutId!) ?? withoutPlan(item, plan);
    const offer = {
      ...plan,
      cuts: [],
      ...derived,
      event: item.event,
      date: item.date,
      isDerived: derived !== undefined,
    };
    const ceilings = (): number[] => ceilingsIn(item.lapsedCeilings, offer.controls.quotas.length);
    return { ...offer, lapse: item.lapsesOn ? { date: item.lapsesOn, ceilings: ceilings() } : null };
  });
}

function withoutPlan(item: StoredItem, { inputs, terms }: StoredPlan): Cut | undefined {
  if (item.event === "published") return undefined;
  const isOpen = item.event === "withdrawn";
  const layout = isOpen ? { stops: stopsResult.parse(item.stops) } : inputs;
  const { length } = ticketsIn(layout);
  const seats = isOpen && item.seats.length > 0 ? item.seats : sameSeats(layout.stops, 0);
  return {
    inputs: { fares: new Array<null>(length).fill(null), ...layout, seats, demand: zeros(length) },
    controls: isOpen ? openControls(seats, length) : closedControls(seats.length, length),
    pool: seats,
    settings: isOpen ? settingsOf(FIRST_COME) : { rigid: true },
    terms: isOpen ? FIRST_COME : terms,
    coaches: undefined,
    cuts: [],
  };
}

/** By date, for those of a class's departures of which the feed has told. A date of null asks for the one for any day. */
export async function offersOn<Day extends string | null>(
  store: Store,
  classId: number,
  dates: readonly Day[],
  loading?: Loading,
): Promise<Map<Day, Offer>> {
  const items = await itemsOn(store, classId, dates);
  const offers = await loadOffers(store, [...items.values()], loading);
  return new Map([...items.keys()].map((date, place) => [date, offers[place]!]));
}

/** The plan in force as it is on sale, if there is one. None holds for a departure that does not run. */
export async function planOnSale(
  store: Snapshot,
  train: StoredTrain,
  classId: number,
  date: string | null,
): Promise<Offer | undefined> {
  if (date && date >= store.clock.today && !runsOn(train.calendar, date)) return undefined;
  const offer = (await offersOn(store, classId, [date])).get(date);
  return offer?.event === "published" ? offer : undefined;
}

/** Undefined unless the plan is in force. */
export async function offerUnder(store: Store, plan: StoredPlan): Promise<Offer | undefined> {
  return plan.status === "published"
    ? (await offersOn(store, plan.classId!, [plan.date])).get(plan.date)
    : undefined;
}
