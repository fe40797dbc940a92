"use client";
import { ArrowLeftRight, Copy, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { listedFew } from "@/lib/text";
import { figure } from "../format";
import { ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";

export function RoutesScreen(): ReactNode {
  return (
    <Screen
      title="Routes"
      about="A route is a list of stops in running order. Its segments and station pairs follow from it."
      actions={
        <ButtonLink needs="planner" variant="primary" icon={Plus} href="/routes/new">
          New route
        </ButtonLink>
      }
    >
      <Listing
        operation="listRoutes"
        noun="routes"
        empty={
          <Empty title="No routes yet" actions={<ButtonLink href="/import">Import files</ButtonLink>}>
            Import a stops file or a GTFS feed, or paste stops into a new route.
          </Empty>
        }
        columns={[
          {
            header: "Route",
            sortBy: "name",
            cell: ({ id, name }) => <TextLink href={`/routes/${id}`}>{name}</TextLink>,
          },
          { header: "Stops", sortBy: "stops", kind: "figure", cell: ({ stops }) => stops },
          { header: "Length (km)", sortBy: "km", kind: "figure", cell: ({ km }) => figure(km) },
          {
            header: "Trains",
            sortBy: "trains",
            cell: ({ trains, trainNames }) =>
              trains === 0 ? "None" : listedFew(trainNames, trainNames.length, "other", trains),
          },
          {
            header: "Actions",
            kind: "actions",
            cell: ({ id, name }) => (
              <>
                <ButtonLink
                  needs="planner"
                  icon={Copy}
                  label={`Duplicate ${name}`}
                  href={`/routes/new?copy=${id}`}
                />
                <ButtonLink
                  needs="planner"
                  icon={ArrowLeftRight}
                  label={`Make the way back of ${name}`}
                  href={`/routes/new?copy=${id}&reverse=true`}
                />
                <RemoveButton operation="deleteRoute" id={id} subject={`route ${name}`} />
              </>
            ),
          },
        ]}
      />
    </Screen>
  );
}
