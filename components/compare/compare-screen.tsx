"use client";

import { SlidersHorizontal } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { sum } from "@/lib/collections";
import { bucketNames } from "@/lib/rail/network/buckets";
import { nameKey } from "@/lib/rail/network/name-key";
import { listed } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { withTerms } from "../api/with-terms";
import { day, seatRange } from "../format";
import { FirstRun } from "../trains/examples";
import { Button } from "../ui/button";
import { Loaded, Loading } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { ClassPressures } from "./class-pressures";
import { CompareActions } from "./compare-actions";
import { CompareFailure } from "./compare-failure";
import { Controls } from "./controls";
import { describeDemand, SEAT_ORIGINS } from "./describe-source";
import { entriesOf, type Compared } from "./entries";
import { Notes } from "./notes";
import { BucketNames } from "./panels/group-fields";
import { Parts } from "./parts";
import { TabChoice } from "./tab-choice";
import { useCompareView } from "./use-compare-view";
import { comparisonOf } from "./view";

export function CompareScreen(): ReactNode {
  const { view, setView, ignored, savedName, isWaiting, pressures, lack, isAdjusting, open } =
    useCompareView();
  const train = useQuery("getTrain", view.trainId ? { id: view.trainId } : null, { keepPreviousData: true });
  const query = useQuery("compare", view.trainId && !isWaiting ? comparisonOf(view, view.trainId) : null, {
    keepPreviousData: true,
  });
  const latest = useMemo(() => query.data && withTerms(query.data), [query.data]);
  // The last answer is shown while the next loads, but never under the name of another train or class.
  const isOwn =
    latest &&
    latest.trainId === view.trainId &&
    nameKey(view.class ?? latest.className) === nameKey(latest.className);
  const own = isOwn ? latest : undefined;
  const entries = useMemo(() => (own && !query.error ? entriesOf(own) : []), [own, query.error]);
  const focus = entries.find(({ id }) => id === view.focus) ?? entries[0];
  const buckets = useMemo(() => bucketNames(own?.tickets ?? []), [own]);
  if (!view.trainId)
    return (
      <Screen title="Compare rules">
        {lack === "trains" ? <FirstRun /> : lack ? <ErrorNotice error={lack} /> : <Loading />}
      </Screen>
    );

  const isCurrent = !query.isLoading && !query.error && !isWaiting;
  return (
    <Loaded query={{ ...train, isLoading: false }}>
      {(shown) => (
        <Screen
          isCompact
          title={shown.name}
          about={own && !query.error ? describeSubject(own, savedName) : shown.routeName}
          actions={
            <>
              <Picker
                operation="listTrains"
                label="Train"
                hideLabel
                className="w-36"
                chosen={undefined}
                placeholder="Another train…"
                onChange={(trainId) => open({ trainId })}
              />
              <Button
                icon={SlidersHorizontal}
                aria-expanded={isAdjusting}
                onClick={() => setView({ adjust: !isAdjusting })}
              >
                Adjust
              </Button>
              <CompareActions
                view={view}
                compared={isCurrent ? own : undefined}
                entries={entries}
                focus={focus}
              />
            </>
          }
        >
          {view.plan && (
            <Notice tone="plain">
              You are editing <TextLink href={`/plans/${view.plan}`}>draft {view.plan}</TextLink>. Save plan
              updates it.
            </Notice>
          )}
          {ignored.length > 0 && (
            <Notice tone="warn">The address gives no valid {listed(ignored)}, so that is left out.</Notice>
          )}
          {isAdjusting && (
            <BucketNames value={buckets}>
              <Controls
                train={shown}
                compared={own}
                entries={entries}
                focus={focus}
                view={view}
                setView={setView}
              />
            </BucketNames>
          )}
          <div className="toolbar justify-between">
            {!query.error && <TabChoice compared={own} view={view} setView={setView} />}
            <ClassPressures
              train={shown}
              pressures={pressures}
              value={view.class}
              onChange={(name) => open({ class: name })}
            />
          </div>
          {query.error ? (
            <CompareFailure error={query.error} trainId={shown.id} view={view} setView={setView} />
          ) : (
            <Loaded query={{ ...query, isLoading: !isCurrent, data: own }}>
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

function describeSubject(
  { source, seats, claims, settings, variance }: Compared,
  savedName: string | undefined,
): string {
  const when = source.date ? `${day(source.date)}: ` : variance ? "An average day: " : "";
  return [
    `${when}${seatRange(seats)} seats${SEAT_ORIGINS[source.seatsFrom]}.`,
    describeDemand(source, sum(claims), settings.demandScale),
    savedName && `Its saved policy is ${savedName}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
