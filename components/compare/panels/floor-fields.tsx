import type { ReactNode } from "react";
import { NumberInput, Select } from "../../ui/field";
import type { PanelProps } from "./panel-props";

const USUAL_FLOOR = 0.7;

export function FloorFields({
  settings: { stationFloor },
  change,
}: Pick<PanelProps, "settings" | "change">): ReactNode {
  return (
    <>
      <Select<"auto" | "share" | undefined>
        label="Floor for each station"
        className="w-44"
        value={typeof stationFloor === "number" ? "share" : stationFloor}
        options={[
          [undefined, "None"],
          ["auto", "To suit the crowd"],
          ["share", "A share of demand"],
        ]}
        onChange={(kind) => change({ stationFloor: kind === "share" ? USUAL_FLOOR : kind })}
      />
      {typeof stationFloor === "number" && (
        <NumberInput
          label="Floor (%)"
          className="w-24"
          max={100}
          step="any"
          scale={100}
          value={stationFloor}
          onChange={(share) => change({ stationFloor: share })}
        />
      )}
    </>
  );
}
