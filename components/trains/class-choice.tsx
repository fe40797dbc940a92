import type { ReactNode } from "react";
import { nameKey } from "@/lib/rail/network/name-key";
import { classLabel } from "@/lib/rail/network/train";
import type { OutputOf } from "../api/client";
import { OneOf } from "../ui/toggles";

export type Train = OutputOf<"getTrain">;

export function classOf({ classes }: Train, name: string | undefined): Train["classes"][number] {
  return classes.find((item) => name !== undefined && nameKey(item.name) === nameKey(name)) ?? classes[0]!;
}

/** Shows nothing for a train with one class. */
export function ClassChoice({
  train,
  value,
  onChange,
}: {
  train: Train;
  value: string | undefined;
  onChange: (name: string) => void;
}): ReactNode {
  return (
    train.classes.length > 1 && (
      <OneOf
        label="Class"
        options={train.classes.map(({ name }) => [name, classLabel(name)])}
        value={classOf(train, value).name}
        onChange={onChange}
      />
    )
  );
}
