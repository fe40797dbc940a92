import type { ReactNode } from "react";
import { z } from "zod";
import { classLabel } from "@/lib/rail/network/train";
import { call } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { MatrixEditor } from "../matrix/matrix-editor";
import { useMatrixDrafts } from "../matrix/use-matrix-drafts";
import { Card } from "../ui/card";
import { Loaded } from "../ui/loaded";
import { BucketsCard } from "./buckets-card";
import { ClassChoice, classOf, type Train } from "./class-choice";

const VIEW = z.object({ class: z.string().optional() });

const amountOf = (fare: number | null): string | null => fare?.toFixed(4) ?? null;

export function FaresTab({ train }: { train: Train }): ReactNode {
  const [view, setView] = useUrlState(VIEW);
  const subject = { trainId: train.id, class: classOf(train, view.class).name };
  const drafts = useMatrixDrafts({
    label: classLabel(subject.class),
    show: () => setView({ class: subject.class }),
  });
  return (
    <>
      <Card
        title="Fares"
        about="For this train and class. A blank cell has no fare, and adds nothing to revenue."
        actions={
          <ClassChoice train={train} value={view.class} onChange={(name) => setView({ class: name })} />
        }
      >
        <Loaded query={useQuery("getFares", subject)}>
          {({ tickets, fares }) => (
            <MatrixEditor
              key={subject.class}
              noun="fares"
              stops={train.stops}
              tickets={tickets}
              stored={fares.map((fare) => (fare === null ? null : Number(fare)))}
              drafts={drafts}
              onSave={(cells, acceptLosses) =>
                call("saveFares", {
                  ...subject,
                  acceptLosses,
                  cells: cells.map((cell) => ({
                    ...cell,
                    value: amountOf(cell.value),
                    was: amountOf(cell.was),
                  })),
                })
              }
            />
          )}
        </Loaded>
      </Card>
      <BucketsCard train={train} subject={subject} />
    </>
  );
}
