import { memo, type ReactNode } from "react";
import { Bar, BarChart, CartesianGrid, LabelList, ReferenceArea, Tooltip, XAxis, YAxis } from "recharts";
import { indexesWhere } from "@/lib/collections";
import { ticketName } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { AXIS, FIGURE_AXIS, Legend, STILL, tooltipOf } from "../charts/chart-parts";
import { figure, shortened } from "../format";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { Pager, SearchBox } from "../ui/listing";
import { Scroller } from "../ui/table";
import type { PartProps } from "./entries";
import type { View } from "./view";

const BAR_PX = 8;
const NAME_CHARACTERS = 17;

type Props = Omit<PartProps, "view"> & Pick<View, "sort" | "find" | "page" | "top">;

export const TicketBars = memo(function TicketBars({
  compared: { stops, tickets, claims },
  entries,
  focus,
  ticket: chosen,
  setView,
  ...view
}: Props): ReactNode {
  const quotasOf = (ticket: number): number[] => entries.map(({ quotas }) => quotas[ticket]!);
  const weightOf = {
    demand: (ticket: number) => claims[ticket]!,
    shortfall: (ticket: number) => claims[ticket]! - focus.served[ticket]!,
    spread: (ticket: number) => Math.max(...quotasOf(ticket)) - Math.min(...quotasOf(ticket)),
    order: () => 0,
  }[view.sort];
  const matches = stops.map(({ name, code }) =>
    nameKey(`${name}\0${code ?? ""}`).includes(nameKey(view.find)),
  );
  const found = indexesWhere(tickets, ({ from, to }) => matches[from]! || matches[to]!).map((ticket) => ({
    ticket,
    weight: weightOf(ticket),
  }));
  const page = Math.min(view.page, Math.ceil(found.length / view.top) || 1);
  const rows = found.sort((a, b) => b.weight - a.weight).slice((page - 1) * view.top, page * view.top);
  const series = [{ name: "Demand", colour: "var(--demand)", quotas: claims }, ...entries];
  const shortName = (ticket: number): string =>
    [tickets[ticket]!.from, tickets[ticket]!.to]
      .map((position) => shortened(stops[position]!.name, NAME_CHARACTERS))
      .join(" → ") +
    (tickets[ticket]!.bucket ? ` · ${shortened(tickets[ticket]!.bucket.name, NAME_CHARACTERS)}` : "");

  return (
    <Card
      title="Quotas by ticket"
      className="gap-1! py-2!"
      actions={
        <>
          {" "}
          <Select
            label="Sort by"
            hideLabel
            className="w-48"
            value={view.sort}
            options={[
              ["demand", "Most demand"],
              ["shortfall", "Most turned away"],
              ["spread", "Where rules differ most"],
              ["order", "Running order"],
            ]}
            onChange={(sort) => setView({ sort, page: undefined })}
          />
          <Select
            label="Show"
            hideLabel
            className="w-24"
            value={view.top}
            options={[5, 10, 25, 50, 100].map((top) => [top, `Top ${top}`])}
            onChange={(top) => setView({ top, page: undefined })}
          />
          <SearchBox
            label="Filter by station"
            className="w-40"
            value={view.find}
            onChange={(find) => setView({ find, page: undefined })}
          />{" "}
        </>
      }
    >
      {" "}
      <Legend series={series} />
      {rows.length === 0 ? (
        <p className="text-soft py-6 text-center">No ticket starts or ends at such a station.</p>
      ) : (
        <Scroller label="Ticket bars" className="max-h-[46rem]">
          <BarChart
            responsive
            width="100%"
            height={30 + rows.length * (series.length * (BAR_PX + 1) + 8)}
            layout="vertical"
            data={rows}
            title="Demand and quotas by ticket"
            barSize={BAR_PX}
            barGap={1}
            margin={{ right: 44 }}
            className="cursor-pointer"
            onClick={({ activeIndex }) =>
              activeIndex && setView({ ticket: rows[Number(activeIndex)]!.ticket })
            }
          >
            <CartesianGrid horizontal={false} />
            <XAxis {...FIGURE_AXIS} width={undefined} type="number" orientation="top" allowDecimals={false} />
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
                lines: series.map((item) => ({ ...item, value: figure(item.quotas[ticket]) })),
              }))}
            />
            {series.map(({ name, colour, quotas }) => (
              <Bar
                key={name}
                {...STILL}
                dataKey={({ ticket }: (typeof rows)[number]) => quotas[ticket]}
                fill={colour}
                minPointSize={1}
              >
                <LabelList position="right" fontSize={9} formatter={(value) => figure(Number(value))} />
              </Bar>
            ))}
          </BarChart>
        </Scroller>
      )}
      <Pager
        page={page}
        pageSize={view.top}
        total={found.length}
        onChange={(next) => setView({ page: next })}
      />
    </Card>
  );
});
