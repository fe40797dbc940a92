"use client";
import { useMemo, type ReactNode } from "react";
import { indexesWhere } from "@/lib/collections";
import { bucketNames, hasBuckets } from "@/lib/rail/network/buckets";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { listed } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { withTerms } from "../api/with-terms";
import { ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { Screen } from "../ui/screen";
import { OneOf } from "../ui/toggles";
import { ByBucket } from "./by-bucket";
import { ByStation } from "./by-station";
import { CompareActions } from "./compare-actions";
import { CompareFailure } from "./compare-failure";
import { Controls } from "./controls";
import { entriesOf, type Compared, type Entry, type PartProps } from "./entries";
import { Frontier } from "./frontier";
import { HeatMap } from "./heat-map";
import { LineCard } from "./line-card";
import { Lorenz } from "./lorenz";
import { Notes } from "./notes";
import { BucketNames } from "./panels/group-fields";
import { SalesByStation } from "./sales-by-station";
import { Scorecard } from "./scorecard";
import { TicketBars } from "./ticket-bars";
import { Timeline } from "./timeline";
import { useCompareView } from "./use-compare-view";
import { useLikelySales } from "./use-likely-sales";
import { Verdict } from "./verdict";
import { scenarioOf } from "./view";
import { Why } from "./why";

/** What belongs to one train, and so goes when another is chosen. */
const OF_ONE_TRAIN = {
  class: undefined,
  plan: undefined,
  version: undefined,
  ticket: undefined,
  page: undefined,
  find: undefined,
  coach: undefined,
};

export function CompareScreen(): ReactNode {
  const { view, setView, ignored, savedName, isWaiting } = useCompareView();
  const train = useQuery("getTrain", view.trainId ? { id: view.trainId } : null, { keepPreviousData: true });
  const query = useQuery(
    "compare",
    view.trainId && !isWaiting ? { ...scenarioOf(view, view.trainId), rules: view.rules } : null,
    { keepPreviousData: true },
  );
  const latest = useMemo(() => query.data && withTerms(query.data), [query.data]);
  const compared = query.error ? undefined : latest;
  const entries = useMemo(() => (compared ? entriesOf(compared) : []), [compared]);
  const focus = entries.find(({ id }) => id === view.focus) ?? entries[0];
  const buckets = useMemo(() => bucketNames(latest?.tickets ?? []), [latest]);
  const picker = (
    <Picker
      operation="listTrains"
      label="Train"
      className="w-44"
      chosen={view.trainId ? train.data?.name : undefined}
      onChange={(trainId) => setView({ trainId, ...OF_ONE_TRAIN }, { newEntry: true })}
    />
  );

  if (!view.trainId) {
    return (
      <Screen title="Compare rules">
        <Empty
          title="Choose a train"
          actions={
            <div className="toolbar text-left">
              {picker}
              <ButtonLink href="/trains">See all trains</ButtonLink>
            </div>
          }
        >
          See how each rule would divide its seats among the tickets.
        </Empty>
      </Screen>
    );
  }
  return (
    <Loaded query={{ ...train, isLoading: false }}>
      {(shown) => (
        <Screen
          isCompact
          title={shown.name}
          about={`${shown.routeName}${savedName ? `. Opened on its saved policy: ${savedName}.` : ""}`}
          actions={
            <CompareActions
              view={view}
              trainId={shown.id}
              compared={query.isLoading ? undefined : compared}
              focus={focus}
            />
          }
        >
          {ignored.length > 0 && (
            <Notice tone="warn">The address gives no valid {listed(ignored)}, so that is left out.</Notice>
          )}
          <div className="max-md:order-last">
            <BucketNames value={buckets}>
              <Controls
                picker={picker}
                train={shown}
                compared={latest?.trainId === shown.id ? latest : undefined}
                focus={focus}
                view={view}
                setView={setView}
              />
            </BucketNames>
          </div>{" "}
          {query.error ? (
            <CompareFailure error={query.error} trainId={shown.id} view={view} setView={setView} />
          ) : (
            <Loaded query={{ ...query, data: latest }}>
              {(data) => (
                <>
                  <Notes compared={data} view={view} setView={setView} />
                  {focus && (
                    <Parts compared={data} entries={entries} focus={focus} view={view} setView={setView} />
                  )}
                </>
              )}
            </Loaded>
          )}
        </Screen>
      )}
    </Loaded>
  );
}

/** The ticket that a planner would most likely ask about. */
function mostRefused({ claims }: Compared, [first]: Entry[]): number {
  const short = (ticket: number): number => claims[ticket]! - first!.served[ticket]!;
  return indexesWhere(claims, () => true).reduce((worst, ticket) =>
    short(ticket) > short(worst) ? ticket : worst,
  );
}

/** The same object for as long as its content is the same. */
function useStable<Value>(value: Value): Value {
  const text = JSON.stringify(value);
  return useMemo(() => JSON.parse(text) as Value, [text]);
}

function Parts(given: Omit<PartProps, "ticket">): ReactNode {
  const { compared, entries, focus, view, setView } = given;
  // A chart is slow to draw, so each gets only what it shows, and is left alone when the rest changes.
  const results = { compared, entries, focus };
  const { sort, find, page, top } = view;
  const scenario = useStable(scenarioOf(view, compared.trainId));
  const shownRules = useStable(view.rules);
  const props: PartProps = {
    ...given,
    ticket:
      view.ticket !== undefined && view.ticket < compared.tickets.length
        ? view.ticket
        : mostRefused(compared, entries),
  };
  const likely = useLikelySales(compared, view);
  const isBucketed = hasBuckets(compared.tickets);
  const tab = view.tab === "buckets" && !isBucketed ? "quotas" : view.tab;

  return (
    <>
      <Verdict {...props} likely={likely} />
      <Scorecard {...props} likely={likely} />
      <div className="-my-1 flex flex-wrap items-center gap-x-4 gap-y-1">
        <OneOf
          label="Details"
          hideLabel
          value={tab}
          options={[
            ["quotas", "Quotas"],
            ["line", "Line"],
            ["fairness", "Fairness"],
            ["sales", "Sales"],
            ...(isBucketed ? [["buckets", "Buckets"] as const] : []),
          ]}
          onChange={(tab) => setView({ tab })}
        />
        <p className="min-w-0 flex-1 basis-80">
          <b className="font-semibold">
            {focus.name}
            {focus.outcome && ` (${RULE_LABELS[focus.outcome.rule].term})`}:
          </b>{" "}
          {focus.about}
        </p>
      </div>
      {tab === "quotas" && (
        <>
          <div className="grid gap-4 lg:grid-cols-[3fr_2fr]">
            {" "}
            <TicketBars {...results} {...{ sort, find, page, top, setView }} ticket={props.ticket} />{" "}
            <Why {...props} />{" "}
          </div>
          <HeatMap {...props} />
        </>
      )}
      {tab === "line" && (
        <>
          <LineCard {...results} />
          <Timeline {...props} />
        </>
      )}
      {tab === "fairness" && (
        <>
          <div className="grid gap-4 lg:grid-cols-2">
            {" "}
            <Frontier {...results} {...{ scenario, shownRules, setView }} /> <Lorenz {...results} />{" "}
          </div>
          <ByStation {...results} />
        </>
      )}
      {tab === "sales" && <SalesByStation compared={compared} likely={likely} />}
      {tab === "buckets" && <ByBucket {...results} likely={likely} />}
    </>
  );
}
