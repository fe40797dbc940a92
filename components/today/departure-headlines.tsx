import type { ReactNode } from "react";
import { areSameNumbers } from "@/lib/collections";
import { isHarm, type CauseKind } from "@/lib/demand/standing/causes";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { compareAddress } from "../compare/view";
import { figure, seatRange } from "../format";
import { ButtonLink } from "../ui/button";
import { Figures } from "../ui/figures";
import { Notice } from "../ui/notice";
import { CAUSE_LOOKS, gainsOf } from "./describe-standing";

type Detail = OutputOf<"getDeparture">;

/** Each harm has a banner of its own. The other causes share one. */
export function Banners({ causes, draftId, draftRunId, trainId, className, date }: Detail): ReactNode {
  const others = causes.filter(({ kind }) => !isHarm(kind));
  const actions: Partial<Record<CauseKind, ReactNode>> = {
    cancelled: <ButtonLink href={`/trains/${trainId}`}>See the train</ButtonLink>,
    unplanned: (
      <ButtonLink href={compareAddress({ trainId, class: className, date })}>Mend it on Compare</ButtonLink>
    ),
    silent: <ButtonLink href="/import">Load bookings</ButtonLink>,
  };
  return (
    <>
      {causes
        .filter(({ kind }) => isHarm(kind))
        .map(({ kind, text }) => (
          <Notice key={kind} tone="bad" actions={actions[kind]}>
            <b className="font-semibold">{CAUSE_LOOKS[kind][0]}.</b> {text}
          </Notice>
        ))}
      {others.length > 0 && (
        <Notice
          tone={CAUSE_LOOKS[others[0]!.kind][1]}
          actions={
            draftId && (
              <ButtonLink href={draftRunId ? `/runs/${draftRunId}` : `/plans/${draftId}`}>
                {draftRunId ? "Review the run" : "Review the draft"}
              </ButtonLink>
            )
          }
        >
          {others.map(({ text }) => text).join(" ")}
        </Notice>
      )}
    </>
  );
}

export function DepartureFigures(departure: Detail): ReactNode {
  const { runs, sold, likelyPassengers, refused, planId, draftId, segments } = departure;
  const oversold = Math.max(...segments.map((segment) => segment.oversold));
  const [seats, onSale] = [
    segments.map((segment) => segment.seats),
    segments.map((segment) => segment.onSale),
  ];
  const strays = (sold ?? 0) - (departure.source.bookings?.sold ?? sold ?? 0);
  const [gain, ...sideEffects] = gainsOf(departure);
  const isKnown = likelyPassengers !== null;
  return (
    <Figures
      items={[
        {
          label: "Seats on sale",
          value: seatRange(onSale),
          note: runs && !areSameNumbers(seats, onSale) && `of ${seatRange(seats)} seats`,
        },
        {
          label: "Sold",
          value: figure(sold),
          note:
            sold === null
              ? "no bookings are loaded"
              : strays > 0 && `with ${counted(strays, "stray ticket")}`,
        },
        runs &&
          (oversold > 0
            ? { label: "Oversold by", value: figure(oversold), note: "on the worst segment" }
            : {
                label: "Fewest free seats",
                value: figure(Math.min(...segments.map(({ free }) => free))),
                note: segments.some(({ kept }) => kept > 0) && "besides those that quotas keep",
              }),
        isKnown && {
          label: "Likely passengers",
          value: figure(likelyPassengers),
          note: `${planId ? "under the plan in force" : "first come, first served"}${strays > 0 ? ", besides the strays" : ""}`,
        },
        isKnown && { label: "Likely refused", value: figure(refused) },
        isKnown && {
          label: draftId ? "The draft gains" : planId ? "Planning again gains" : "A plan gains",
          value: gain,
          note: sideEffects.join(", "),
        },
      ]}
    />
  );
}
