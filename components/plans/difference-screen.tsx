"use client";
import { ArrowLeftRight } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { id as idSchema } from "@/lib/schemas/common";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Loaded } from "../ui/loaded";
import { Screen } from "../ui/screen";
import { Difference } from "./difference";

const VIEW = z.object({ from: idSchema.optional() });

export function DifferenceScreen({ id }: { id: number }): ReactNode {
  const [{ from = id }] = useUrlState(VIEW);
  return (
    <Screen
      title="Difference between two plans"
      actions={
        <ButtonLink icon={ArrowLeftRight} href={`/plans/${from}/difference?from=${id}`}>
          Swap
        </ButtonLink>
      }
    >
      <Card>
        <Loaded query={useQuery("getPlanDifference", { id, from })}>
          {(difference) => <Difference difference={difference} />}
        </Loaded>
      </Card>
    </Screen>
  );
}
