"use client";

import type { ReactNode } from "react";
import { networkRowsSchema, stretchSchema } from "@/lib/schemas/railway";
import { daysBetween } from "@/lib/service-date";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day, figure } from "../format";
import { today } from "../operator-clock";
import { Button, ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { stationAddress, type Days } from "./addresses";
import { CatchingUp, whilePending } from "./catching-up";
import { DayStrip } from "./day-strip";
import { PeriodFields } from "./period-fields";
import { RowsCard } from "./rows-card";
import { StretchCard } from "./stretch-card";
import { WaysCard } from "./ways-card";
import { basisOf, periodName, windowName } from "./words";

const VIEW = networkRowsSchema.extend(stretchSchema.shape);
/** History that ends longer ago than this makes a poor forecast, and is likely what the planner came to see. */
const RECENT_DAYS = 60;

type Network = OutputOf<"getNetwork">;

export function NetworkScreen(): ReactNode {
  const [{ date, start, end, ...view }, setView] = useUrlState(VIEW);
  const from = view.from ?? today();
  const days = { from, to: view.to ?? from, within: view.within };
  const query = useQuery("getNetwork", days, { keepPreviousData: true, pollMs: whilePending });
  const choose = (changes: Days): void => setView({ ...changes, page: undefined, date: undefined });

  return (
    <Screen
      title="Network"
      about="Where are people left behind?"
      isCompact
      actions={<PeriodFields days={days} onChange={choose} />}
    >
      <Loaded query={query}>
        {(network) => {
          const { pending, departures, lastHistory, notes } = network;
          const shown = { ...days, from: network.from, to: network.to };
          const [worstDay] = network.days.toSorted(
            (a, b) => b.leftBehind - a.leftBehind || b.demand - a.demand,
          );
          const drawn = network.days.find((own) => own.date === date) ?? worstDay!;
          const toHistory = lastHistory && lastHistory < network.from && (
            <Button onClick={() => choose({ from: lastHistory, to: undefined })}>
              Show {day(lastHistory)}
            </Button>
          );
          return (
            <>
              <CatchingUp pending={pending} input={shown} />
              {network.unseated > 0 && (
                <Notice tone="bad" actions={<ButtonLink href="/">See them on Today</ButtonLink>}>
                  Cancelled or oversold departures leave {counted(network.unseated, "ticket holder")} without
                  a seat. They count as refused here.
                </Notice>
              )}
              {departures === 0 ? (
                pending === 0 && (
                  <Empty
                    title={`No departure has figures for ${periodName(network.from, network.to)}`}
                    actions={toHistory || <ButtonLink href="/import">Import files</ButtonLink>}
                  >
                    A past day needs its sales, and a coming one needs history to forecast from.
                  </Empty>
                )
              ) : (
                <>
                  <Headline network={network} days={shown} />
                  {lastHistory && !view.from && daysBetween(lastHistory, network.from) > RECENT_DAYS && (
                    <Notice tone="warn" actions={toHistory}>
                      This is a forecast from history that ends on {day(lastHistory)}.
                    </Notice>
                  )}
                  {network.days.length > 1 && (
                    <DayStrip
                      days={network.days}
                      chosen={drawn.date}
                      onChoose={(own) => setView({ date: own })}
                    />
                  )}
                  <StretchCard
                    date={drawn.date}
                    ends={{ start, end }}
                    onChange={(ends) => setView({ end: undefined, ...ends })}
                  />
                  <p className="caption">
                    {[basisOf(network.from, network.to, today()), ...notes].join(" ")}{" "}
                    <TextLink href="/manual/network">How this is worked out</TextLink>
                  </p>
                  <RowsCard view={{ ...view, ...shown }} onChange={setView} />
                  <WaysCard network={network} days={shown} />
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </Screen>
  );
}

function Headline({ network, days }: { network: Network; days: Required<Days> }): ReactNode {
  const { from, to, total, worst } = network;
  const { demand, refused, couldMove, leftBehind } = total;
  const [are, have] = to < today() ? ["were", "had"] : [from < today() ? "are" : "are likely to be", "have"];
  const when = periodName(from, to);
  if (refused === 0)
    return (
      <Notice tone="good">
        <b className="font-semibold">
          {when}: all {counted(demand, "passenger")} {are} carried
        </b>
        , as far as can be told.
      </Notice>
    );
  return (
    <Notice>
      <b className="font-semibold">
        {when}: {figure(leftBehind)} of {counted(demand, "passenger")} {are} left behind
        {worst && leftBehind > 0 && (
          <>
            , most at <TextLink href={stationAddress(worst.originId, days)}>{worst.origin}</TextLink> (
            {figure(worst.leftBehind)})
          </>
        )}
        .
      </b>{" "}
      In all, {figure(refused)} {to < today() ? "were" : "are"} refused by the train that they want, and other
      trains within {windowName(days.within)} {have} room for {figure(couldMove)} of those.
    </Notice>
  );
}
