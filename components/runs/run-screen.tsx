"use client";
import { Undo2, X } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { counted } from "@/lib/text";
import { addressOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { ExportButton } from "../exports/export-button";
import { dayRange } from "../format";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { describeRunPolicy } from "./policy-fields";
import { PublishRunButton } from "./publish-run";
import { RunReview } from "./run-review";
import { RunBadge } from "./runs-screen";

const POLL_MS = 700;

export function RunScreen({ id }: { id: number }): ReactNode {
  const router = useRouter();
  const [isGone, setGone] = useState(false);
  function leave(): void {
    setGone(true);
    router.replace("/runs");
  }
  return (
    <Loaded
      query={useQuery("getRun", isGone ? null : { id }, {
        pollMs: ({ status }) => (status === "running" ? POLL_MS : 0),
      })}
    >
      {({ review, ...run }) => (
        <Screen
          title={
            <>
              Run {id}: {run.name} <RunBadge {...run} />
            </>
          }
          about={`${dayRange(run.request.from, run.request.to)}. ${describeRunPolicy(run.request)}. Started by ${run.by}.`}
          actions={
            <>
              {run.status === "published" && review!.totals.plans > review!.totals.unchanged && (
                <RemoveButton
                  operation="rollBackRun"
                  id={id}
                  needs="approver"
                  icon={Undo2}
                  verb="Roll back"
                  text="Roll back"
                  subject="this run"
                />
              )}
              {(run.status === "running" || run.status === "ready") && (
                <RemoveButton
                  operation="deleteRun"
                  id={id}
                  subject="this run"
                  onRemoved={leave}
                  {...(review
                    ? { verb: "Discard", text: "Discard" }
                    : { verb: "Stop", text: "Cancel run", icon: X })}
                />
              )}
              {review && review.totals.plans > 0 && (
                <>
                  <ButtonLink href={`/plans?runId=${id}`}>See its plans</ButtonLink>
                  <ExportButton
                    usual={() => addressOf("exportPlans", { runId: id })}
                    subjects={[
                      {
                        name: `All ${counted(review.totals.plans, "plan")} of this run`,
                        address: (format) => addressOf("exportPlans", { runId: id, ...format }),
                      },
                    ]}
                  />
                  {run.status === "ready" &&
                    (review.totals.plans > review.totals.unchanged || review.publishing.renewed > 0) && (
                      <PublishRunButton id={id} review={review} text="Publish all" />
                    )}
                </>
              )}
            </>
          }
        >
          {run.waiting > 0 && (
            <Notice
              tone="warn"
              actions={
                <>
                  <RemoveButton
                    operation="deleteRun"
                    id={id}
                    subject="the plans that wait"
                    verb="Discard"
                    text="Discard them"
                  />
                  <PublishRunButton id={id} review={review!} text="Publish them" />
                </>
              }
            >
              {counted(run.waiting, "plan moves", "plans move")} more than{" "}
              {counted(run.request.reviewAbove!, "seat")}, and {run.waiting === 1 ? "waits" : "wait"} for
              review. Any others are in force.
            </Notice>
          )}
          {run.note && <Notice tone="warn">It was not published by itself: {run.note}</Notice>}
          {run.isPruned && (
            <Notice>Some of its plans have been pruned, so these figures count only the rest.</Notice>
          )}
          {review ? (
            <RunReview id={id} review={review} />
          ) : (
            <Card about="You can leave this page. The run goes on." title="Planning">
              <Progress label="Planning" share={run.progress} secondsLeft={run.secondsLeft} />
            </Card>
          )}
        </Screen>
      )}
    </Loaded>
  );
}
