import { useEffect, useEffectEvent, useState } from "react";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { sourceSchema } from "@/lib/schemas/compare";
import { termsOf } from "@/lib/schemas/plan-settings";
import { useQuery } from "../api/use-query";
import type { Pressures } from "./class-pressures";
import type { SetView, View } from "./view";

// What Compare opens on where its address does not say. Each choice is written to the address, so that the address can be passed on.

const LAST_TRAIN = "railquota.lastTrain";

/** Opens the last train, or else the busiest. Gives the reason if there is none to open. */
export function useSomeTrain(trainId: number | undefined, setView: SetView): "trains" | Error | undefined {
  const { data, error } = useQuery(
    "findTrainToCompare",
    trainId ? null : { last: Number(localStorage.getItem(LAST_TRAIN)) || undefined },
  );
  useEffect(() => {
    if (trainId) localStorage.setItem(LAST_TRAIN, String(trainId));
    else if (data?.trainId) setView({ trainId: data.trainId });
  }, [trainId, data, setView]);
  return data?.trainId === null ? "trains" : error;
}

/** An address with one of these and no class was made for the train's first class. */
const OF_A_CLASS: (keyof View)[] = ["class", "plan", "settings", "seats"];

/** Opens the class under most pressure. */
export function useClassUnderPressure(
  view: View,
  params: URLSearchParams,
  setView: SetView,
): { pressures: Pressures | undefined; isChoosing: boolean } {
  const { trainId } = view;
  const train = useQuery("getTrain", trainId ? { id: trainId } : null);
  const hasSeveral = (train.data?.classes.length ?? 0) > 1;
  const { data, error } = useQuery(
    "listClassPressures",
    hasSeveral ? { trainId: trainId!, ...sourceSchema.omit({ seats: true }).parse(view) } : null,
  );
  const isOpen = view.class === undefined && !OF_A_CLASS.some((key) => params.has(key));
  const chosen = isOpen ? data?.items[0]?.className : undefined;
  useEffect(() => {
    if (chosen !== undefined) setView({ class: chosen });
  }, [chosen, setView]);
  return { pressures: data?.items, isChoosing: isOpen && (train.isLoading || (hasSeveral && !error)) };
}

/** Opens the panel whose settings the address has. Later changes leave it alone, so that nothing moves under the pointer. */
export function usePanelInUse(view: View, setView: SetView): void {
  const [panel] = useState(() => (view.panel || view.adjust !== undefined ? undefined : panelInUse(view)));
  const open = useEffectEvent(() => panel && setView({ panel }));
  useEffect(() => open(), []);
}

function panelInUse({ seats, coach, settings }: View): View["panel"] {
  const { parameters, selling, demandScale, ...limits } = termsOf(settings);
  if ((seats ?? coach ?? demandScale) !== undefined) return "what-if";
  if (hasLimits(limits)) return "limits";
  if (Object.keys(selling).length > 0) return "policy";
  return Object.keys(parameters).length > 0 ? "rules" : undefined;
}
