import { memo, useMemo, type ReactNode } from "react";
import { CartesianGrid, Line, LineChart, Tooltip, XAxis, YAxis } from "recharts";
import { lorenzCurve } from "@/lib/rail/score/lorenz";
import { AXIS, FIGURE_AXIS, Legend, STILL, tooltipOf, type Series } from "../charts/chart-parts";
import { percent } from "../format";
import { Card } from "../ui/card";
import type { Results } from "./entries";

const ROWS = Array.from({ length: 101 }, (_, step) => ({ share: step / 100 }));
const SHARE_AXIS = {
  type: "number",
  domain: [0, 1],
  ticks: [0, 0.25, 0.5, 0.75, 1],
  tickFormatter: (share: number) => percent(share, 0),
} as const;
const EVEN: Series = { name: "The same share for all", colour: "var(--soft)", shape: "dash" };

function serviceAt(curve: ReturnType<typeof lorenzCurve>, share: number): number {
  const next = curve.findIndex(({ tickets }) => tickets >= share);
  const [from, to] = [curve[next - 1], curve[next]];
  return from && to
    ? from.service + ((to.service - from.service) * (share - from.tickets)) / (to.tickets - from.tickets)
    : share;
}

export const Lorenz = memo(function Lorenz({ compared: { claims }, entries, focus }: Results): ReactNode {
  const curves = useMemo(
    () =>
      entries.map(({ id, name, colour, served }) => ({
        id,
        name,
        colour,
        shape: "line" as const,
        curve: lorenzCurve(claims, served),
      })),
    [entries, claims],
  );
  return (
    <Card
      title="How evenly station pairs are served"
      about="The lower a curve sags, the more its rule favours some station pairs over others."
    >
      <LineChart
        responsive
        width="100%"
        height={360}
        data={ROWS}
        title="Lorenz curves"
        margin={{ top: 12, right: 20, bottom: 16, left: 8 }}
      >
        <CartesianGrid />
        <XAxis
          {...AXIS}
          {...SHARE_AXIS}
          dataKey="share"
          label={{ value: "Station pairs, from the worst served", position: "bottom", offset: 0 }}
        />
        <YAxis
          {...FIGURE_AXIS}
          {...SHARE_AXIS}
          width={58}
          label={{ value: "Share of the service", angle: -90, position: "insideLeft", offset: 0, dy: 45 }}
        />
        <Tooltip
          {...tooltipOf(({ share }: (typeof ROWS)[number]) => ({
            title: `The worst-served ${percent(share, 0)} get`,
            lines: curves.map((item) => ({ ...item, value: percent(serviceAt(item.curve, share)) })),
          }))}
        />
        <Line
          {...STILL}
          dataKey="share"
          stroke={EVEN.colour}
          strokeDasharray="5 4"
          dot={false}
          activeDot={false}
        />
        {curves.map(({ id, colour, curve }) => (
          <Line
            key={id}
            {...STILL}
            dataKey={({ share }: (typeof ROWS)[number]) => serviceAt(curve, share)}
            stroke={colour}
            strokeWidth={id === focus.id ? 3 : 1.5}
            dot={false}
          />
        ))}
      </LineChart>
      <Legend series={[EVEN, ...curves]} />
    </Card>
  );
});
