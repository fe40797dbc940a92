"use client";
import { GitCompare } from "lucide-react";
import { useState, type ReactNode } from "react";
import { listing } from "@/lib/schemas/common";
import { PLAN_STATUSES } from "@/lib/schemas/plan-statuses";
import { planFilterSchema } from "@/lib/schemas/plans";
import { quoted, trainAndClass } from "@/lib/text";
import { addressOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { ExportButton } from "../exports/export-button";
import { day, figure, moment, money } from "../format";
import { Button, ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Checkbox, DateInput, Select } from "../ui/field";
import { Listing } from "../ui/listing";
import { Picker } from "../ui/picker";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { PlanBadges, STATUS_LABELS } from "./plan-status";

const VIEW = planFilterSchema.extend({ page: listing.shape.page, search: listing.shape.search });

export function PlansScreen(): ReactNode {
  const [view, setView] = useUrlState(VIEW);
  const filter = planFilterSchema.parse(view);
  const narrow = (changes: Partial<typeof view>): void => setView({ ...changes, page: undefined });
  const [ticked, setTicked] = useState<number[]>([]);
  const untick = (id: number): void => setTicked((ids) => ids.filter((other) => other !== id));
  const train = useQuery("getTrain", filter.trainId ? { id: filter.trainId } : null).data;
  const [older, newer] = ticked.toSorted((a, b) => a - b);
  const status = filter.status ?? (filter.runId ? undefined : "published");
  const scope = `${filter.runId ? ` of run ${filter.runId}` : ""}${filter.trainId || filter.from || filter.to ? " for the chosen train and dates" : ""}${view.search ? ` that match ${quoted(view.search)}` : ""}`;
  const matching = {
    name: `All ${status ?? ""} plans${scope}`,
    input: { ...filter, status, search: view.search || undefined },
  };
  const subjects = [
    ...(ticked.length > 0 ? [{ name: "The ticked plans", input: { ids: ticked } }] : []),
    matching,
  ];
  return (
    <Screen
      title={filter.runId ? `Plans of run ${filter.runId}` : "Plans"}
      about="Tick two to see how they differ."
      actions={
        <>
          {ticked.length === 2 && (
            <ButtonLink icon={GitCompare} href={`/plans/${newer}/difference?from=${older}`}>
              Show the difference
            </ButtonLink>
          )}
          <ExportButton
            subjects={subjects.map(({ name, input }) => ({
              name,
              address: (format) => addressOf("exportPlans", { ...input, ...format }),
            }))}
          />
        </>
      }
    >
      <Listing
        operation="listPlans"
        noun="plans"
        filter={filter}
        filters={
          <>
            <Select
              label="Status"
              className="w-36"
              value={filter.status}
              options={[
                [undefined, "Any"],
                ...PLAN_STATUSES.map((value) => [value, STATUS_LABELS[value]] as const),
              ]}
              onChange={(value) => narrow({ status: value })}
            />
            <Picker
              operation="listTrains"
              label="Train"
              className="w-48"
              placeholder="Any"
              chosen={train?.name}
              onChange={(trainId) => narrow({ trainId })}
            />
            <DateInput label="First day" value={filter.from} onChange={(from) => narrow({ from })} />
            <DateInput label="Last day" value={filter.to} onChange={(to) => narrow({ to })} />
            {Object.keys(filter).length > 0 && (
              <Button
                variant="quiet"
                onClick={() => narrow(Object.fromEntries(Object.keys(filter).map((key) => [key, undefined])))}
              >
                Clear
              </Button>
            )}
          </>
        }
        empty={
          <Empty title="No plans yet" actions={<ButtonLink href="/compare">Compare rules</ButtonLink>}>
            Compare the rules on a train, and save the one that you choose.
          </Empty>
        }
        columns={[
          {
            header: "Tick",
            kind: "actions",
            cell: ({ id }) => (
              <Checkbox
                label={`Tick plan ${id}`}
                hideLabel
                checked={ticked.includes(id)}
                onChange={({ target }) => (target.checked ? setTicked([...ticked, id]) : untick(id))}
              />
            ),
          },
          { header: "No.", sortBy: "id", kind: "figure", cell: ({ id }) => id },
          {
            header: "Train",
            sortBy: "trainName",
            cell: ({ id, trainName, className }) => (
              <TextLink className="font-medium" href={`/plans/${id}`}>
                {trainAndClass(trainName, className)}
              </TextLink>
            ),
          },
          {
            header: "Departure",
            sortBy: "date",
            cell: ({ date }) => <span className="whitespace-nowrap">{date ? day(date) : "Any day"}</span>,
          },
          {
            header: "Plan",
            sortBy: "name",
            cell: ({ name }) => (
              <span className="text-soft line-clamp-2 max-w-xs min-w-28 wrap-anywhere">{name}</span>
            ),
          },
          { header: "Status", sortBy: "status", cell: (plan) => <PlanBadges {...plan} /> },
          {
            header: "Passengers",
            sortBy: "passengers",
            kind: "figure",
            cell: ({ passengers }) => figure(passengers),
          },
          { header: "Revenue", sortBy: "revenue", kind: "figure", cell: ({ revenue }) => money(revenue) },
          {
            header: "Saved",
            sortBy: "savedAt",
            cell: ({ savedAt }) => <span className="caption">{moment(savedAt)}</span>,
          },
          {
            header: "Actions",
            kind: "actions",
            cell: (plan) =>
              plan.status === "draft" && (
                <RemoveButton
                  operation="deletePlan"
                  id={plan.id}
                  subject={`draft ${plan.id}`}
                  onRemoved={() => untick(plan.id)}
                />
              ),
          },
        ]}
      />
    </Screen>
  );
}
