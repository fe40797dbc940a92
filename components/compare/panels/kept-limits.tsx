import type { ReactNode } from "react";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { call } from "../../api/client";
import { useAction } from "../../api/use-action";
import { useQuery } from "../../api/use-query";
import { day } from "../../format";
import { classOf } from "../../trains/class-choice";
import { ErrorNotice } from "../../ui/notice";
import { tidied } from "./change-settings";
import { describeLimits } from "./describe-settings";
import { LimitList } from "./limit-list";
import type { PanelProps } from "./panel-props";

/** The limits that a departure keeps from an earlier plan. Unlike those being tried, lifting one is saved at once. */
export function KeptLimits({ train, view }: PanelProps): ReactNode {
  const { date } = view;
  // Not taken from the comparison, since these limits may be the very reason that it fails.
  const { data } = useQuery("listDateLimits", date ? { trainId: train.id, from: date, to: date } : null);
  const kept = data?.items.find(({ className }) => className === classOf(train, view.class).name)?.settings;
  const lift = useAction((changes: PlanSettings) =>
    call("saveDateLimits", {
      trainId: train.id,
      class: view.class,
      date: date!,
      settings: tidied({ ...kept, ...changes }) ?? {},
    }),
  );
  if (!kept || !date) return null;
  return (
    <>
      <p>
        <b className="font-semibold">Kept for {day(date)}.</b>{" "}
        <span className="text-soft">These hold in every plan of this departure, until you lift them.</span>
      </p>
      <LimitList
        label="Limits kept for this date"
        limits={describeLimits(train.stops, kept)}
        onLift={(changes) => void lift.run(changes)}
      />
      <ErrorNotice error={lift.error} />
    </>
  );
}
