import { useSearchParams } from "next/navigation";
import { useCallback, useMemo } from "react";
import { PAPER_RULES } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { aimOf } from "@/lib/rail/policy/aims";
import { isFirstCome } from "@/lib/rail/policy/selling";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import type { Pressures } from "./class-pressures";
import { useClassUnderPressure, usePanelInUse, useSomeTrain } from "./use-opening";
import { leavingClass, VIEW, type SetView, type View } from "./view";

interface CompareView {
  view: View;
  setView: SetView;
  ignored: string[];
  /** The name of the saved policy that the screen has opened on, if it has. */
  savedName: string | undefined;
  /** Its class or its saved policy is not known yet. */
  isWaiting: boolean;
  pressures: Pressures | undefined;
  /** Why no train can be opened, if none can. */
  lack: "trains" | Error | undefined;
  isAdjusting: boolean;
  /** Opens another train or class. */
  open: (subject: Pick<View, "trainId"> | Pick<View, "class">) => void;
}

const ADJUSTMENTS: (keyof View)[] = [
  "panel",
  "rules",
  "settings",
  "seats",
  "coach",
  "date",
  "demand",
  "from",
  "to",
  "weekdays",
];

/** An address that says nothing of rules or settings opens on the train's saved policy, beside the paper's three rules. */
export function useCompareView(): CompareView {
  const [given, setGiven, ignored] = useUrlState(VIEW);
  const params = useSearchParams();
  const lack = useSomeTrain(given.trainId, setGiven);
  const { pressures, isChoosing } = useClassUnderPressure(given, params, setGiven);
  usePanelInUse(given, setGiven);
  const isBare =
    given.trainId !== undefined &&
    !isChoosing &&
    !["rules", "settings", "asSet"].some((key) => params.has(key));
  const { data, error } = useQuery(
    "getPolicy",
    given.trainId && !isChoosing ? { trainId: given.trainId, class: given.class } : null,
  );
  const saved = isBare ? data?.policy : undefined;

  const opening = useMemo((): Partial<View> | undefined => {
    if (!saved) return undefined;
    // First come has a row of its own already.
    if (isFirstCome(saved.settings))
      return { rules: [...PAPER_RULES], settings: { ...saved.settings, poolOnly: undefined } };
    return { rules: unique([...PAPER_RULES, saved.rule]), settings: saved.settings, asSet: saved.rule };
  }, [saved]);
  const view = useMemo(
    () =>
      saved
        ? {
            ...given,
            focus: given.focus ?? saved.rule,
            aim: params.has("aim") ? given.aim : (aimOf(policyFrom(saved)) ?? given.aim),
            ...opening,
          }
        : given,
    [given, saved, opening, params],
  );

  // The first change to the rules or the settings writes all of them to the address.
  const setView = useCallback<SetView>(
    (changes, options) => {
      const isEdit = opening && ["rules", "settings", "asSet"].some((key) => key in changes);
      setGiven(isEdit ? { ...opening, ...changes } : changes, options);
    },
    [opening, setGiven],
  );
  const savedRule = data?.policy?.rule;
  const isBorrowed = Boolean(saved) || given.plan !== undefined || given.asSet === savedRule;
  const open: CompareView["open"] = (subject) =>
    setGiven({ ...leavingClass(view, isBorrowed), ...subject }, { newEntry: true });
  const isAdjusting = given.adjust ?? ADJUSTMENTS.some((key) => params.has(key));
  return {
    view,
    setView,
    ignored,
    savedName: saved?.name,
    isWaiting: isChoosing || (isBare && !data && !error),
    pressures,
    lack,
    isAdjusting,
    open,
  };
}
