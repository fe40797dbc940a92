import { useMemo, type ReactNode } from "react";
import { largest } from "@/lib/collections";
import { Advice } from "./advice";
import { ByBucket } from "./by-bucket";
import { ByStation } from "./by-station";
import type { PartProps } from "./entries";
import { Frontier } from "./frontier";
import { HeatMap } from "./heat-map";
import { LineCard } from "./line-card";
import { Lorenz } from "./lorenz";
import { SalesByStation } from "./sales-by-station";
import { Scorecard } from "./scorecard";
import { tabOf } from "./tab-choice";
import { differenceAt, TicketBars } from "./ticket-bars";
import { Timeline } from "./timeline";
import { useLikelySales } from "./use-likely-sales";
import { Verdict } from "./verdict";
import { scenarioOf } from "./view";
import { Why } from "./why";

/** The same object for as long as its content is the same. */
function useStable<Value>(value: Value): Value {
  const text = JSON.stringify(value);
  return useMemo(() => JSON.parse(text) as Value, [text]);
}

/** The verdict, the chosen tab and the scorecard of a comparison. */
export function Parts(given: Omit<PartProps, "ticket">): ReactNode {
  const { compared, entries, focus, view, setView } = given;
  // A chart is slow to draw, so each gets only what it shows, and is left alone when the rest changes.
  const results = { compared, entries, focus };
  const { sort, find, page, top } = view;
  const scenario = useStable({ ...scenarioOf(view, compared.trainId), asSet: view.asSet });
  const shownRules = useStable(view.rules);
  const mostDisputed = useMemo(() => {
    const differences = compared.tickets.map((_, ticket) => differenceAt(compared, entries, ticket));
    return differences.indexOf(largest(differences));
  }, [compared, entries]);
  const ticket =
    view.ticket !== undefined && view.ticket < compared.tickets.length ? view.ticket : mostDisputed;
  const props: PartProps = { ...given, ticket };
  const likely = useLikelySales(compared, entries, view);
  const tab = tabOf(view, compared);
  return (
    <>
      {tab === "quotas" ? (
        <div className="grid gap-2.5 lg:grid-cols-[2fr_3fr] xl:grid-cols-[6fr_9fr_5fr] lg:max-xl:*:last:col-span-2">
          <Verdict {...props} likely={likely} />
          <TicketBars {...{ compared, entries, sort, find, page, top, ticket, setView }} />
          <Why {...props} />
        </div>
      ) : (
        <Verdict {...props} likely={likely} />
      )}
      <Advice {...props} likely={likely} />
      {tab === "matrix" && <HeatMap {...props} />}
      {tab === "line" && (
        <>
          <LineCard {...results} />
          <Timeline {...props} />
        </>
      )}
      {tab === "fairness" && (
        <div className="grid gap-2.5 lg:grid-cols-2">
          <Frontier {...results} {...{ scenario, shownRules, setView }} />
          <Lorenz {...results} />
        </div>
      )}
      {tab === "sales" && <SalesByStation compared={compared} likely={likely} />}
      {tab === "buckets" && <ByBucket {...results} likely={likely} />}
      <Scorecard {...props} likely={likely} />
      {tab === "fairness" && <ByStation {...results} />}
    </>
  );
}
