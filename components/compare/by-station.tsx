import { memo, useMemo, type ReactNode } from "react";
import { byBoardingStation } from "@/lib/rail/score/by-station";
import { figure, percent } from "../format";
import { Card } from "../ui/card";
import { Table } from "../ui/table";
import type { Results } from "./entries";

export const ByStation = memo(function ByStation({ compared, entries }: Results): ReactNode {
  const tables = useMemo(
    () => entries.map(({ served }) => byBoardingStation(compared, served)),
    [compared, entries],
  );
  return (
    <Card title="By boarding station" about="How many of those who want to board at each station get a seat.">
      <Table
        label="Boarding stations"
        rows={tables[0]!}
        className="max-h-[32rem] [&_th]:z-10"
        columns={[
          { header: "Station", cell: ({ name }) => name },
          { header: "Demand", kind: "figure", cell: ({ claims }) => figure(claims) },
          ...entries.map(({ name, colour }, index) => ({
            header: name,
            kind: "figure" as const,
            cell: (_: unknown, row: number) => <Service {...tables[index]![row]!} colour={colour} />,
          })),
        ]}
      />
    </Card>
  );
});

function Service({
  passengers,
  fillRate,
  colour,
}: {
  passengers: number;
  fillRate: number | null;
  colour: string;
}): ReactNode {
  return (
    <span className="inline-flex items-center gap-2">
      {figure(passengers)}
      <span aria-hidden className="bg-sunken h-2 w-16 overflow-hidden rounded-xs">
        <span className="block h-full" style={{ width: `${100 * (fillRate ?? 0)}%`, background: colour }} />
      </span>
      <span className="caption w-9">{percent(fillRate, 0)}</span>
    </span>
  );
}
