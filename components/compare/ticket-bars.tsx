import { Search } from "lucide-react";
import { memo, type ReactNode } from "react";
import {
  Bar,
  BarChart,
  LabelList,
  Rectangle,
  ReferenceArea,
  Tooltip,
  XAxis,
  YAxis,
  type BarShapeProps,
} from "recharts";
import { indexesWhere, unique } from "@/lib/collections";
import { describeMarks, SEAT_MARKS, seatMarker } from "@/lib/rail/controls/seat-marks";
import { pairsIn } from "@/lib/rail/network/buckets";
import { ticketName } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { counted } from "@/lib/text";
import { AXIS, Legend, STILL, tooltipOf } from "../charts/chart-parts";
import { figure, shortened } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { Pager, SearchBox } from "../ui/listing";
import type { Compared, Entry, PartProps } from "./entries";
import type { View } from "./view";

const BAR_PX = 10;
const NAME_CHARACTERS = 17;
/** The station pairs shown at first, and once the planner asks for the rest. */
const [FEW, MORE] = [6, 10];

type Props = Omit<PartProps, "view" | "focus"> & Pick<View, "sort" | "find" | "page" | "top">;

/** Whether the planner has gone beyond the first few station pairs. */
export function isBrowsing({ top, sort, find, page }: Pick<View, "sort" | "find" | "page" | "top">): boolean {
  return top !== undefined || sort !== "spread" || find !== "" || page > 1;
}

export const TicketBars = memo(function TicketBars({
  compared: { stops, tickets, claims },
  entries,
  ticket: chosen,
  setView,
  ...view
}: Props): ReactNode {
  const top = view.top ?? FEW;
  const weightOf = {
    demand: (ticket: number) => claims[ticket]!,
    shortfall: (ticket: number) =>
      claims[ticket]! - Math.min(...entries.map(({ served }) => served[ticket]!)),
    spread: (ticket: number) => differenceAt({ claims }, entries, ticket),
    order: () => 0,
  }[view.sort];
  const matches = stops.map(({ name, code }) =>
    nameKey(`${name}\0${code ?? ""}`).includes(nameKey(view.find)),
  );
  const found = indexesWhere(tickets, ({ from, to }) => matches[from]! || matches[to]!).map((ticket) => ({
    ticket,
    weight: weightOf(ticket),
  }));
  const page = Math.min(view.page, Math.ceil(found.length / top) || 1);
  const rows = found.sort((a, b) => b.weight - a.weight).slice((page - 1) * top, page * top);
  const series = [
    { name: "Demand", colour: "var(--demand)", planned: claims, quotas: claims },
    ...entries,
  ].map((entry) => {
    const markOf = seatMarker(tickets, entry);
    return {
      ...entry,
      markOf: (ticket: number) => markOf([ticket]),
      label: (ticket: number) => SEAT_MARKS[markOf([ticket])].sign + figure(entry.planned[ticket]),
    };
  });
  const key = describeMarks(series.flatMap(({ markOf }) => rows.map(({ ticket }) => markOf(ticket))));
  const shortName = (ticket: number): string =>
    [tickets[ticket]!.from, tickets[ticket]!.to]
      .map((position) => shortened(stops[position]!.name, NAME_CHARACTERS))
      .join(" → ") +
    (tickets[ticket]!.bucket ? ` · ${shortened(tickets[ticket]!.bucket.name, NAME_CHARACTERS)}` : "");

  return (
    <Card
      title="Seats by station pair"
      className="gap-1! py-2!"
      actions={
        !isBrowsing(view) ? (
          <Button variant="quiet" icon={Search} onClick={() => setView({ top: MORE })}>
            {tickets.length > FEW
              ? `All ${counted(pairsIn(tickets).length, "station pair")}`
              : "Sort or find"}
          </Button>
        ) : (
          <>
            <Select
              label="Sort by"
              hideLabel
              className="w-52"
              value={view.sort}
              options={[
                ["spread", "Where rules differ most"],
                ["demand", "Most demand"],
                ["shortfall", "Most refused"],
                ["order", "Running order"],
              ]}
              onChange={(sort) => setView({ sort, top, page: undefined })}
            />
            <Select
              label="Show"
              hideLabel
              className="w-24"
              value={top}
              options={unique([top, 5, MORE, 25, 50, 100])
                .sort((a, b) => a - b)
                .map((count) => [count, `Top ${count}`])}
              onChange={(count) => setView({ top: count, page: undefined })}
            />
            <SearchBox
              label="Filter by station"
              className="w-40"
              value={view.find}
              onChange={(find) => setView({ find, page: undefined })}
            />{" "}
          </>
        )
      }
    >
      {" "}
      <Legend series={series} />
      {key && <p className="caption">{key}</p>}
      {rows.length === 0 ? (
        <p className="text-soft py-6 text-center">No station matches.</p>
      ) : (
        <div>
          <BarChart
            responsive
            width="100%"
            height={8 + rows.length * (series.length * (BAR_PX + 1) + 8)}
            layout="vertical"
            data={rows}
            title="Demand and planned seats by station pair"
            barSize={BAR_PX}
            barGap={1}
            margin={{ right: 44 }}
            className="cursor-pointer"
            onClick={({ activeIndex }) =>
              activeIndex && setView({ ticket: rows[Number(activeIndex)]!.ticket })
            }
          >
            <XAxis type="number" domain={[0, "dataMax"]} hide />
            <YAxis
              {...AXIS}
              type="category"
              dataKey="ticket"
              width={140}
              interval={0}
              tickFormatter={shortName}
            />
            <ReferenceArea y1={chosen} y2={chosen} fill="var(--tint)" fillOpacity={1} zIndex={-150} />
            <Tooltip
              cursor={{ fill: "var(--edge)", opacity: 0.2 }}
              {...tooltipOf(({ ticket }: (typeof rows)[number]) => ({
                title: ticketName(stops, tickets[ticket]!),
                lines: series.map((item) => ({ ...item, value: item.label(ticket) })),
              }))}
            />
            {series.map(({ name, colour, planned, markOf, label }) => (
              <Bar
                key={name}
                {...STILL}
                dataKey={({ ticket }: (typeof rows)[number]) => planned[ticket]}
                fill={colour}
                minPointSize={1}
                shape={(bar: BarShapeProps) => (
                  <Rectangle
                    {...bar}
                    fillOpacity={markOf((bar.payload as (typeof rows)[number]).ticket) === "open" ? 0.5 : 1}
                  />
                )}
              >
                <LabelList
                  position="right"
                  fontSize={10}
                  dataKey="ticket"
                  formatter={(ticket) => label(Number(ticket))}
                />
              </Bar>
            ))}
          </BarChart>
        </div>
      )}
      {isBrowsing(view) && (
        <Pager page={page} pageSize={top} total={found.length} onChange={(next) => setView({ page: next })} />
      )}
    </Card>
  );
});

/** How far the rules part over a ticket. Where they agree, the largest demand comes first. */
export function differenceAt(
  { claims }: Pick<Compared, "claims">,
  entries: readonly Entry[],
  ticket: number,
): number {
  const seats = entries.map(({ planned }) => planned[ticket]!);
  return Math.max(...seats) - Math.min(...seats) + claims[ticket]! / (1 + claims[ticket]!);
}
