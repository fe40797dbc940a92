"use client";

import { useState, type ReactNode } from "react";
import { today } from "@/lib/service-date";
import { useQuery } from "../api/use-query";
import { FleetCard } from "../fleet/fleet-card";
import { day } from "../format";
import { ExamplesNotice, FirstRun } from "../trains/examples";
import { Card } from "../ui/card";
import { Loaded, Loading } from "../ui/loaded";
import { ErrorNotice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { AttentionList } from "./attention-list";
import { Checklist } from "./checklist";

export function TodayScreen(): ReactNode {
  const trains = useQuery("listTrains", { pageSize: 1 });
  const [isPending, setPending] = useState(false);

  const query = useQuery("getToday", trains.data?.total ? {} : null, { keepPreviousData: true });
  if (!trains.data) return trains.error ? <ErrorNotice error={trains.error} /> : <Loading />;
  if (trains.data.total === 0)
    return (
      <Screen title="Welcome to RailQuota">
        <FirstRun />
        <Checklist />
      </Screen>
    );
  const steps = query.data?.steps;

  return (
    <Screen title="Today" about={day(today())}>
      {steps?.stops && !steps.published && <Checklist steps={steps} />}
      <Card
        title="Needs attention"
        about="Departures of the next two weeks, by the most that other controls could gain if demand were certain."
      >
        {isPending && !query.data?.items.length ? (
          <p className="text-soft">Working out the fleet’s loads…</p>
        ) : (
          <Loaded query={query}>{(data) => <AttentionList {...data} />}</Loaded>
        )}
      </Card>
      <FleetCard onPending={setPending} />
      <ExamplesNotice />
    </Screen>
  );
}
