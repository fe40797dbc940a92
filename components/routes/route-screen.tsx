"use client";
import type { ReactNode } from "react";
import { z } from "zod";
import { reverseName, reverseStops } from "@/lib/rail/network/train";
import { id as idSchema } from "@/lib/schemas/common";
import { counted, listed } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { blankStop, RouteForm } from "./route-form";

const VIEW = z.object({ copy: idSchema.optional(), reverse: z.boolean().default(false) });

export function NewRouteScreen(): ReactNode {
  const [{ copy, reverse }] = useUrlState(VIEW);
  const original = useQuery("getRoute", copy ? { id: copy } : null);
  return (
    <Screen title="New route">
      {copy ? (
        <Loaded query={original}>
          {({ name, stops }) => (
            <RouteForm
              start={
                reverse
                  ? { name: reverseName(name), stops: reverseStops(stops) }
                  : { name: `${name} copy`, stops }
              }
            />
          )}
        </Loaded>
      ) : (
        <RouteForm start={{ name: "", stops: [blankStop(), blankStop()] }} />
      )}
    </Screen>
  );
}

export function RouteScreen({ id }: { id: number }): ReactNode {
  return (
    <Loaded query={useQuery("getRoute", { id })}>
      {({ name, version, stops, trains }) => (
        <Screen title={name}>
          {trains.length > 0 && (
            <Notice>
              A change here applies to{" "}
              {trains.length > 4
                ? counted(trains.length, "train")
                : listed(trains.map((train) => train.name))}
              . Past demand follows each pair of stations. You are asked before anything is lost.
            </Notice>
          )}
          <RouteForm id={id} start={{ name, version, stops }} />
        </Screen>
      )}
    </Loaded>
  );
}
