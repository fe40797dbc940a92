import { BellOff, BellRing } from "lucide-react";
import type { ReactNode } from "react";
import { isHarm } from "@/lib/demand/standing/causes";
import type { TodayNotice } from "@/lib/schemas/results/desk";
import { counted } from "@/lib/text";
import { call, type InputOf, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import type { SetState } from "../api/use-url-state";
import { figure } from "../format";
import { planSubject } from "../plans/plan-status";
import { Button, ButtonLink } from "../ui/button";
import { Pager } from "../ui/listing";
import { Badge, ErrorNotice, Notice } from "../ui/notice";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { OneOf } from "../ui/toggles";
import { departureAddress } from "./departure-address";
import { CAUSE_LOOKS, gainsOf } from "./describe-standing";
import type { TodayView } from "./today-view";

type Today = OutputOf<"getToday">;
type Item = Today["items"][number];

function actionOf(item: Item): [text: string, href: string] {
  const { kind } = item.causes[0]!;
  if (kind === "silent") return ["Load bookings", "/import"];
  if (kind === "waiting")
    return item.draftRunId
      ? ["Review the run", `/runs/${item.draftRunId}`]
      : ["Review the plan", `/plans/${item.draftId}`];
  const plans = item.isWorthActing && item.draftId === null && !isHarm(kind);
  return [!plans ? "Open" : item.planId ? "Plan again" : "Plan it", departureAddress(item)];
}

const NOTICE_ACTIONS: Record<TodayNotice["kind"], (id: number) => [text: string, href: string]> = {
  schedule: () => ["See the schedules", "/runs"],
  bookings: () => ["See the rows", "/bookings"],
  train: (id) => ["Open the train", `/trains/${id}`],
  run: (id) => ["Review the run", `/runs/${id}`],
  draft: (id) => ["Review the plan", `/plans/${id}`],
};

interface Props {
  today: Today;
  view: TodayView;
  setView: SetState<TodayView>;
  pageSize: number;
}

export function AttentionList({ today, view, setView, pageSize }: Props): ReactNode {
  const { items, others, counts, notices, pending, setAside } = today;
  const { cause, aside, listPage } = view;
  const mark = useAction((what: InputOf<"setAside">) => call("setAside", { ...what, isSetAside: !aside }));
  const markButton = (what: InputOf<"setAside">, subject: string): ReactNode => (
    <Button
      needs="planner"
      icon={aside ? BellRing : BellOff}
      label={aside ? `Bring back ${subject}` : `Set aside ${subject} until it changes`}
      onClick={() => void mark.run(what)}
    />
  );
  const isPaged = cause !== undefined || aside;
  return (
    <>
      {notices.map(({ kind, id, text }) => {
        const [action, href] = NOTICE_ACTIONS[kind](id);
        const actions = (
          <>
            <ButtonLink href={href}>{action}</ButtonLink>
            {kind === "schedule" && markButton({ scheduleId: id }, "this")}
          </>
        );
        return (
          <Notice
            key={`${kind} ${id}`}
            tone={kind === "run" || kind === "draft" ? "info" : "bad"}
            actions={actions}
          >
            {text}
          </Notice>
        );
      })}
      {(counts.length > 1 || others > 0 || cause) && (
        <OneOf
          label="Cause"
          hideLabel
          value={cause}
          onChange={(chosen) => setView({ cause: chosen, listPage: undefined })}
          options={[
            [undefined, aside ? "All" : "Most urgent"],
            ...counts.map(
              ({ cause: kind, departures }) =>
                [kind, `${CAUSE_LOOKS[kind][0]} ${figure(departures)}`] as const,
            ),
          ]}
        />
      )}
      <ErrorNotice error={mark.error} />
      {items.length > 0 ? (
        <Table
          label="Departures that need attention"
          rows={items}
          className="stacked-on-phone"
          columns={[
            {
              header: "Departure",
              cell: (item) => (
                <TextLink className="font-medium md:whitespace-nowrap" href={departureAddress(item)}>
                  {planSubject(item)}
                </TextLink>
              ),
            },
            {
              header: "Why",
              cell: ({ causes: [first] }) => (
                <div className="lg:min-w-80">
                  <Badge tone={CAUSE_LOOKS[first!.kind][1]}>{CAUSE_LOOKS[first!.kind][0]}</Badge>{" "}
                  {first!.text}
                </div>
              ),
            },
            {
              header: "Likely passengers",
              kind: "figure",
              cell: ({ likelyPassengers }) => figure(likelyPassengers),
            },
            {
              header: "Refused",
              kind: "figure",
              cell: ({ likelyPassengers, refused }) =>
                figure(likelyPassengers === null && refused === 0 ? null : refused),
            },
            {
              header: "Acting gains",
              kind: "figure",
              cell: (item) =>
                item.likelyPassengers === null
                  ? figure(null)
                  : gainsOf(item).map((gain, place) => (
                      <span key={gain} className={place > 0 ? "caption block" : undefined}>
                        {gain}
                      </span>
                    )),
            },
            {
              header: "Action",
              kind: "actions",
              cell: (item) => (
                <>
                  <ButtonLink href={actionOf(item)[1]}>{actionOf(item)[0]}</ButtonLink>
                  {markButton(
                    { departure: { trainId: item.trainId, class: item.className, date: item.date } },
                    planSubject(item),
                  )}
                </>
              ),
            },
          ]}
        />
      ) : (
        pending === 0 &&
        notices.length === 0 && (
          <p className="text-soft">{isPaged ? "None is left here." : "Nothing needs you now."}</p>
        )
      )}
      <div className="flex flex-wrap items-center gap-2 empty:hidden">
        {pending > 0 && (
          <span role="status" className="caption">
            Still working out {counted(pending, "train")}…
          </span>
        )}
        {cause && items.length > 0 && (
          <Button
            variant="quiet"
            needs="planner"
            isBusy={mark.isBusy}
            onClick={() => void mark.run({ cause })}
          >
            {aside ? "Bring back" : "Set aside"} all {figure(items.length + others)}
          </Button>
        )}
        {(aside || setAside > 0) && (
          <Button
            variant="quiet"
            onClick={() =>
              setView({ aside: aside ? undefined : true, cause: undefined, listPage: undefined })
            }
          >
            {aside ? "Back to what needs attention" : `Show ${figure(setAside)} set aside`}
          </Button>
        )}
        {isPaged && (
          <div className="ml-auto">
            <Pager
              page={listPage}
              pageSize={pageSize}
              total={items.length + others}
              onChange={(page) => setView({ listPage: page })}
            />
          </div>
        )}
      </div>
    </>
  );
}
