import type { ReactNode } from "react";

export interface HeadlineFigure {
  label: string;
  value: ReactNode;
  note?: ReactNode;
}

export function Figures({ items }: { items: (HeadlineFigure | false)[] }): ReactNode {
  return (
    <dl className="grid grid-cols-[repeat(auto-fit,minmax(7.5rem,1fr))] gap-3">
      {items.map(
        (item) =>
          item && (
            <div key={item.label} className="border-line bg-card rounded-lg border px-3 py-2">
              <dt className="caption">{item.label}</dt>
              <dd className="text-lg font-semibold tabular-nums">
                {item.value}
                {item.note && <span className="caption block font-normal">{item.note}</span>}
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}
