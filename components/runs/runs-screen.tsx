"use client";
import type { ReactNode } from "react";
import type { RunState } from "@/lib/schemas/results/runs";
import { dayRange, figure, moment, percent } from "../format";
import { ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { Badge } from "../ui/notice";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { describeRunPolicy } from "./policy-fields";
import { Schedules } from "./schedules";

const POLL_MS = 5000;

export function RunBadge({ status, progress, waiting }: RunState): ReactNode {
  return status === "running" ? (
    <Badge>Running, {percent(progress, 0)}</Badge>
  ) : status === "ready" ? (
    <Badge tone="info">To review</Badge>
  ) : waiting > 0 ? (
    <Badge tone="info">Published, {figure(waiting)} to review</Badge>
  ) : status === "published" ? (
    <Badge tone="good">Published</Badge>
  ) : (
    <Badge>Rolled back</Badge>
  );
}

export function RunsScreen(): ReactNode {
  return (
    <Screen
      title="Runs"
      about="A run plans many trains for many dates. Its drafts are reviewed and published together."
      actions={<ButtonLink href="/">Choose trains to plan</ButtonLink>}
    >
      <Schedules />
      <Listing
        operation="listRuns"
        noun="runs"
        stacksOnPhone
        pollMs={POLL_MS}
        empty={
          <Empty title="No runs yet">Under Today, choose trains and plan them now or on a schedule.</Empty>
        }
        columns={[
          { header: "No.", sortBy: "id", kind: "figure", cell: ({ id }) => id },
          {
            header: "Run",
            sortBy: "name",
            cell: ({ id, name }) => (
              <TextLink className="font-medium" href={`/runs/${id}`}>
                {name}
              </TextLink>
            ),
          },
          { header: "Dates", cell: ({ request }) => dayRange(request.from, request.to) },
          { header: "Policy", cell: ({ request }) => describeRunPolicy(request) },
          { header: "Status", cell: (run) => <RunBadge {...run} /> },
          {
            header: "Started",
            sortBy: "createdAt",
            cell: ({ createdAt, by }) => (
              <span className="caption">
                {moment(createdAt)}, {by}
              </span>
            ),
          },
        ]}
      />
    </Screen>
  );
}
