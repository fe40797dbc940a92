"use client";

import type { ReactNode } from "react";
import { sum } from "@/lib/collections";
import { isHarm } from "@/lib/demand/standing/causes";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";

import { FleetCard } from "../fleet/fleet-card";
import { day, figure } from "../format";
import { today } from "../operator-clock";
import { ExamplesNotice, FirstRun } from "../trains/examples";
import { Card } from "../ui/card";
import { Loaded, Loading } from "../ui/loaded";
import { ErrorNotice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { AttentionList } from "./attention-list";
import { Checklist } from "./checklist";
import { TODAY_VIEW } from "./today-view";

/** With no cause chosen, a few of each are shown, so that a run's thousand drafts cannot hide the rest. */
const OVERVIEW = { perCause: 3, pageSize: 12 };
const PAGE_SIZE = 15;
const [BUSY_POLL_MS, IDLE_POLL_MS] = [1000, 60_000];

export function TodayScreen(): ReactNode {
  const trains = useQuery("listTrains", { pageSize: 1 });
  const [view, setView] = useUrlState(TODAY_VIEW);
  const { cause, aside, listPage } = view;
  const request = cause || aside ? { cause, setAside: aside, page: listPage, pageSize: PAGE_SIZE } : OVERVIEW;
  const query = useQuery("getToday", trains.data?.total ? request : null, {
    keepPreviousData: true,
    pollMs: ({ pending }) => (pending > 0 ? BUSY_POLL_MS : IDLE_POLL_MS),
  });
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
    <Screen title="Today" about={day(query.data?.today ?? today())}>
      {steps?.stops && !steps.published && <Checklist steps={steps} />}
      <Card
        title={aside ? "Set aside" : "Needs attention"}
        about={
          query.data &&
          (aside ? "Each comes back by itself when its cause changes." : describeToday(query.data))
        }
      >
        <Loaded query={query}>
          {(data) => <AttentionList today={data} view={view} setView={setView} pageSize={PAGE_SIZE} />}
        </Loaded>
      </Card>
      <FleetCard />
      <ExamplesNotice />
    </Screen>
  );
}

function describeToday({ counts, refused }: OutputOf<"getToday">): string {
  const total = (rows: typeof counts): number => sum(rows.map(({ departures }) => departures));
  const [all, harmed] = [total(counts), total(counts.filter(({ cause }) => isHarm(cause)))];
  if (all === 0) return "";
  return [
    `${counted(all, "coming departure")}, most urgent first.`,
    harmed > 0 && `${figure(harmed)} ${harmed === 1 ? "is" : "are"} in trouble.`,
    refused > 0 &&
      `About ${counted(refused, "passenger is", "passengers are")} likely to be refused on ${all === 1 ? "it" : "them"}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
