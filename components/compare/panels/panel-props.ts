import type { PlanSettings } from "@/lib/schemas/plan-settings";
import type { Train } from "../../trains/class-choice";
import type { Compared, Entry } from "../entries";
import type { SetView, View } from "../view";
import { tidied } from "./change-settings";

interface Given {
  train: Train;
  /** The last comparison that could be made. */
  compared: Compared | undefined;
  entries: Entry[];
  focus: Entry | undefined;
  view: View;
  setView: SetView;
}

export interface PanelProps extends Given {
  settings: PlanSettings;
  /** Each change is a step in the browser's history, so Back undoes it. */
  change: (changes: PlanSettings, view?: Partial<View>) => void;
}

export function panelProps(given: Given): PanelProps {
  const { settings } = given.view;
  return {
    ...given,
    settings,
    change: (changes, view) =>
      given.setView({ ...view, settings: tidied({ ...settings, ...changes }) }, { newEntry: true }),
  };
}
