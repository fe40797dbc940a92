import type { ReactNode } from "react";
import { figure } from "../format";

export const AXIS = { tickLine: false, stroke: "var(--edge)", niceTicks: "snap125" } as const;
export const FIGURE_AXIS = {
  ...AXIS,
  axisLine: false,
  width: 52,
  tickCount: 7,
  tickFormatter: (value: number) => figure(value, 2),
} as const;
export const STILL = { isAnimationActive: false } as const;

export interface Series {
  name: string;
  colour: string;
  shape?: "box" | "line" | "dash" | "dot";
}

export function Swatch({ colour, shape = "box" }: Omit<Series, "name">): ReactNode {
  const shapes = {
    box: "size-2.5 rounded-xs",
    dot: "size-2.5 rounded-full",
    line: "w-4 border-t-2",
    dash: "w-4 border-t-2 border-dashed",
  };
  return (
    <span
      aria-hidden
      className={`inline-block shrink-0 ${shapes[shape]}`}
      style={shape === "box" || shape === "dot" ? { background: colour } : { borderColor: colour }}
    />
  );
}

export function Legend({ series }: { series: (Series | false)[] }): ReactNode {
  return (
    <ul className="caption flex flex-wrap gap-x-4 gap-y-1">
      {series.map(
        (item) =>
          item && (
            <li key={item.name} className="flex items-center gap-1.5">
              <Swatch {...item} />
              {item.name}
            </li>
          ),
      )}
    </ul>
  );
}

export interface TipLine extends Partial<Series> {
  value: string;
}

export interface Tip {
  title: string;
  lines: (TipLine | false)[];
}

/** Props for a Recharts tooltip that describes the row under the pointer. */
export function tooltipOf<Row>(describe: (row: Row) => Tip): {
  isAnimationActive: false;
  wrapperStyle: object;
  content: (props: { payload?: readonly { payload?: unknown }[] }) => ReactNode;
} {
  return {
    ...STILL,
    wrapperStyle: { zIndex: 20 },
    content: ({ payload }) => payload?.[0] && <TipBox {...describe(payload[0].payload as Row)} />,
  };
}

export function TipBox({ title, lines }: Tip): ReactNode {
  return (
    <div
      role="status"
      className="border-line bg-card max-w-80 rounded-md border px-2.5 py-2 text-xs shadow-lg"
    >
      <p className="mb-1 font-semibold">{title}</p>
      {lines.map(
        (line) =>
          line && (
            <p key={line.name} className="flex items-center gap-1.5">
              {line.colour && <Swatch colour={line.colour} shape={line.shape} />}
              <span className="text-soft mr-auto pr-3">{line.name}</span>
              <span className="figure">{line.value}</span>
            </p>
          ),
      )}
    </div>
  );
}
