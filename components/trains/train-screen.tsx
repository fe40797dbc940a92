"use client";
import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { id as idSchema } from "@/lib/schemas/common";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { ForecastTab } from "../forecasts/forecast-tab";
import { ButtonLink } from "../ui/button";
import { Loaded } from "../ui/loaded";
import { Screen } from "../ui/screen";
import { Tabs } from "../ui/tabs";
import { DemandTab } from "./demand-tab";
import { FaresTab } from "./fares-tab";
import { TrainForm } from "./train-form";
import { TrainSummary } from "./train-summary";

const NEW_VIEW = z.object({ copy: idSchema.optional() });
const TABS = { details: "Details", demand: "Demand", forecast: "Forecast", fares: "Fares" };
const VIEW = z.object({ tab: z.enum(Object.keys(TABS)).default("details") });

export function NewTrainScreen(): ReactNode {
  const [{ copy }] = useUrlState(NEW_VIEW);
  const original = useQuery("getTrain", copy ? { id: copy } : null);
  return (
    <Screen
      title="New train"
      about={copy && "A copy has the same route, days, classes and fares, but no demand."}
    >
      {copy ? (
        <Loaded query={original}>
          {(train) => (
            <TrainForm
              copyFaresOf={copy}
              start={{
                ...train,
                name: `${train.name} copy`,
                classes: train.classes.map(({ name, seats, coaches }) => ({ name, seats, coaches })),
              }}
            />
          )}
        </Loaded>
      ) : (
        <TrainForm
          start={{ name: "", routeId: 0, calendar: EVERY_DAY, classes: [{ name: "", seats: [] }] }}
        />
      )}
    </Screen>
  );
}

export function TrainScreen({ id }: { id: number }): ReactNode {
  const [{ tab }] = useUrlState(VIEW);
  return (
    <Loaded query={useQuery("getTrain", { id })}>
      {(train) => (
        <Screen
          title={train.name}
          about={`${train.routeName}, ${counted(train.stops.length, "stop")}`}
          actions={
            <ButtonLink variant="primary" icon={Scale} href={`/compare?trainId=${id}`}>
              Compare rules
            </ButtonLink>
          }
        >
          <TrainSummary train={train} />
          <Tabs
            label="Train"
            tabs={Object.entries(TABS).map(([name, text]) => ({
              text,
              href: `/trains/${id}?tab=${name}`,
              isCurrent: name === tab,
            }))}
          />
          {tab === "details" && <TrainForm id={id} start={train} />}
          {tab === "demand" && <DemandTab train={train} />}
          {tab === "forecast" && <ForecastTab train={train} />}
          {tab === "fares" && <FaresTab train={train} />}
        </Screen>
      )}
    </Loaded>
  );
}
