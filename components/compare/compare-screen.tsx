"use client";
import { useMemo, type ReactNode } from "react";
import { indexesWhere } from "@/lib/collections";
import { listed } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { withTerms } from "../api/with-terms";
import { ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { Screen } from "../ui/screen";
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
import { Scorecard } from "./scorecard";
import { TicketBars } from "./ticket-bars";
import { Timeline } from "./timeline";
import { scenarioOf, VIEW } from "./view";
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
  const [view, setView, ignored] = useUrlState(VIEW);
  const train = useQuery("getTrain", view.trainId ? { id: view.trainId } : null, { keepPreviousData: true });
  const query = useQuery(
    "compare",
    view.trainId ? { ...scenarioOf(view, view.trainId), rules: view.rules } : null,
    { keepPreviousData: true },
  );
  const latest = useMemo(() => query.data && withTerms(query.data), [query.data]);
  const compared = query.error ? undefined : latest;
  const entries = useMemo(() => (compared ? entriesOf(compared) : []), [compared]);
  const focus = entries.find(({ id }) => id === view.focus) ?? entries[0];
  const picker = (
    <Picker
      operation="listTrains"
      label="Train"
      className="w-56"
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
          title={shown.name}
          about={shown.routeName}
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
          <Controls
            picker={picker}
            train={shown}
            compared={latest?.trainId === shown.id ? latest : undefined}
            focus={focus}
            view={view}
            setView={setView}
          />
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
  return (
    <>
      <Scorecard {...props} />
      <LineCard {...results} />
      <div className="grid gap-4 lg:grid-cols-[3fr_2fr]">
        <TicketBars {...results} {...{ sort, find, page, top, setView }} ticket={props.ticket} />
        <Why {...props} />
      </div>
      <HeatMap {...props} />
      <Timeline {...props} />
      <div className="grid gap-4 lg:grid-cols-2">
        <Frontier {...results} {...{ scenario, shownRules, setView }} />
        <Lorenz {...results} />
      </div>
      <ByStation {...results} />
    </>
  );
}
