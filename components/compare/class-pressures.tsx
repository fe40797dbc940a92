import type { ReactNode } from "react";
import { classLabel } from "@/lib/rail/network/train";
import type { OutputOf } from "../api/client";
import { figure } from "../format";
import { classOf, type Train } from "../trains/class-choice";
import { Select } from "../ui/field";
import { OneOf } from "../ui/toggles";

export type Pressures = OutputOf<"listClassPressures">["items"];

/** With more classes, buttons would crowd the screen. */
const MOST_BUTTONS = 3;

/** Chooses the class, and tells how the others stand. It shows nothing for a train with one. */
export function ClassPressures({
  train,
  pressures,
  value,
  onChange,
}: {
  train: Train;
  pressures: Pressures | undefined;
  value: string | undefined;
  onChange: (name: string) => void;
}): ReactNode {
  if (train.classes.length < 2) return null;
  const chosen = classOf(train, value).name;
  const options = train.classes.map(({ name }) => {
    const refused =
      name === chosen ? undefined : pressures?.find(({ className }) => className === name)?.refused;
    const state =
      refused === undefined
        ? ""
        : refused === null
          ? ": no figures"
          : refused < 0.5
            ? ": all fit"
            : `: ${figure(refused)} refused`;
    return [name, classLabel(name) + state] as const;
  });
  const props = {
    label: "Class",
    hideLabel: true,
    options,
    value: chosen,
    onChange: (name: string) => name !== chosen && onChange(name),
  };
  return options.length > MOST_BUTTONS ? <Select {...props} className="w-60" /> : <OneOf {...props} />;
}
