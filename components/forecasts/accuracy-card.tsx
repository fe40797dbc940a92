import type { ReactNode } from "react";
import { METHODS } from "@/lib/demand/forecasting/methods";
import { counted } from "@/lib/text";
import { percent } from "../format";
import { Card } from "../ui/card";
import { Figures } from "../ui/figures";
import { Badge } from "../ui/notice";
import { Table } from "../ui/table";
import type { Forecast } from "./view";

const leaning = (bias: number | null): string =>
  `${bias !== null && bias >= 0.0005 ? "+" : ""}${percent(bias)}`;

export function AccuracyCard({ forecast, subject }: { forecast: Forecast; subject: string }): ReactNode {
  const { accuracy, scores, method, learnedFrom } = forecast;
  if (accuracy.days === 0)
    return (
      <Card title="Past accuracy">
        <p className="text-soft">
          It takes 14 days of history to measure. This class has {counted(learnedFrom, "day")}.
        </p>
      </Card>
    );
  return (
    <Card
      title="Past accuracy"
      about={`For ${subject}, over the last ${counted(accuracy.days, "departure")}. Each week was forecast from the days before it.`}
    >
      <Figures
        items={[
          { label: "Error (WAPE)", value: percent(accuracy.error), note: "of demand, pair by pair" },
          { label: "Bias", value: leaning(accuracy.bias), note: "above 0 is too high" },
          { label: "Within the range", value: percent(accuracy.coverage, 0), note: "the aim is 80%" },
        ]}
      />
      <Table
        label="Methods"
        rows={scores}
        columns={[
          {
            header: "Method, on all station pairs",
            cell: (score) => (
              <>
                {METHODS[score.method]} {score.method === method && <Badge tone="info">In use</Badge>}
              </>
            ),
          },
          { header: "Error", kind: "figure", cell: ({ error }) => percent(error) },
          { header: "Bias", kind: "figure", cell: ({ bias }) => leaning(bias) },
        ]}
      />
      <p className="caption">The usual method is kept unless another has done clearly better.</p>
    </Card>
  );
}
