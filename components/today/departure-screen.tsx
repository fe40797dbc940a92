"use client";

import { RefreshCw, Scale } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { id, serviceDate, text } from "@/lib/schemas/common";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { describeBasis } from "../compare/describe-source";
import { compareAddress } from "../compare/view";
import { day, figure } from "../format";
import { planSubject } from "../plans/plan-status";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Empty } from "../ui/empty";
import { Loaded } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { DepartureBuckets } from "./departure-buckets";
import { PaceChart, SeatsChart } from "./departure-charts";
import { ControlHistory, ControlsInForce } from "./departure-controls";
import { Banners, DepartureFigures } from "./departure-headlines";
import { PlanAgain } from "./plan-again";

type Detail = OutputOf<"getDeparture">;

const VIEW = z.object({ trainId: id.optional(), class: text.optional(), date: serviceDate.optional() });

export function DepartureScreen(): ReactNode {
  const [{ trainId, date, class: className }] = useUrlState(VIEW);
  const query = useQuery("getDeparture", trainId && date ? { trainId, date, class: className } : null);
  if (!trainId || !date)
    return <Empty title="Choose a departure" actions={<ButtonLink href="/">Go to Today</ButtonLink>} />;
  const compare = (
    <ButtonLink icon={Scale} href={compareAddress({ trainId, class: className, date })}>
      Compare rules
    </ButtonLink>
  );
  if (query.error)
    return (
      <Screen title={day(date)}>
        <ErrorNotice error={query.error} actions={compare} />
      </Screen>
    );

  return (
    <Loaded query={query}>
      {(departure) => (
        <Screen
          title={planSubject(departure)}
          about={describeDeparture(departure)}
          actions={
            <>
              {compare}
              {departure.runs && (
                <DialogButton
                  variant="primary"
                  needs="planner"
                  wide
                  icon={RefreshCw}
                  text={departure.planId ? "Plan again" : "Plan it"}
                  title={`Plan ${planSubject(departure)}`}
                >
                  {(close) => <PlanAgain departure={departure} close={close} />}
                </DialogButton>
              )}
            </>
          }
        >
          <Banners {...departure} />
          <DepartureFigures {...departure} />
          <div className="grid gap-4 lg:grid-cols-2">
            <Card title="Bookings" about="Shaded: the usual range.">
              <PaceChart {...departure} />
            </Card>
            <Card title="Seats by segment">
              <SeatsChart {...departure} />
            </Card>
            {departure.buckets.length > 0 && <DepartureBuckets {...departure} />}
            {departure.runs && <ControlsInForce {...departure} />}
            <ControlHistory {...departure} />
          </div>
          {departure.notes
            .filter((note) => !departure.causes.some(({ text }) => text.includes(note)))
            .map((note) => (
              <Notice key={note} tone="plain">
                {note}
              </Notice>
            ))}
        </Screen>
      )}
    </Loaded>
  );
}

function describeDeparture({ runs, daysBefore, sold, likelyPassengers, refused, source }: Detail): string {
  if (!runs) return "It does not run on this date.";
  const leaves = `It leaves ${daysBefore === 0 ? "today" : `in ${counted(daysBefore, "day")}`}.`;
  if (sold === null)
    return source.days > 0 ? `${leaves} Its demand rests on ${describeBasis(source)}.` : leaves;
  const toCome =
    likelyPassengers === null ? 0 : Math.round(likelyPassengers + refused - source.bookings!.sold);
  return `${leaves} ${figure(sold)} sold.${toCome > 0 ? ` About ${figure(toCome)} more are expected to ask.` : ""}`;
}
