import type { ReactNode } from "react";
import { addDays } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { compareAddress } from "../compare/view";
import { today } from "../operator-clock";
import { departureAddress } from "../today/departure-address";
import { Figures } from "../ui/figures";
import { TextLink } from "../ui/text-link";
import type { Train } from "./class-choice";

/** How each class of a train is sold, and where its plans and its forecast are. */
export function TrainSummary({ train }: { train: Train }): ReactNode {
  const plans = useQuery("listPlans", {
    trainId: train.id,
    status: "published",
    from: today(),
    pageSize: 1,
  }).data;
  const tomorrow = addDays(today(), 1);
  return (
    <Figures
      items={[
        {
          label: "Policy",
          value: (
            <span className="text-sm">
              {train.classes.map(({ name }) => (
                <ClassPolicy key={name} trainId={train.id} className={name} />
              ))}
            </span>
          ),
        },
        {
          label: "Plans in force",
          value: (
            <TextLink className="text-sm" href={`/plans?trainId=${train.id}`}>
              {plans ? counted(plans.total, "plan") : "…"}
            </TextLink>
          ),
        },
        {
          label: "Forecast and bookings",
          value: (
            <TextLink
              className="text-sm"
              href={departureAddress({
                trainId: train.id,
                className: train.classes[0]!.name,
                date: tomorrow,
              })}
            >
              Tomorrow’s departure
            </TextLink>
          ),
        },
        {
          label: "Past departures",
          value: (
            <TextLink className="text-sm" href={`/results?trainId=${train.id}&by=week`}>
              Results by week
            </TextLink>
          ),
        },
      ]}
    />
  );
}

function ClassPolicy({ trainId, className }: { trainId: number; className: string }): ReactNode {
  const { data } = useQuery("getPolicy", { trainId, class: className });
  return (
    data && (
      <TextLink className="block" href={compareAddress({ trainId, class: className, panel: "policy" })}>
        {className && `${className}: `}
        {data.policy?.name ?? "None saved"}
      </TextLink>
    )
  );
}
