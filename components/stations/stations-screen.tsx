"use client";
import { Copy, Merge, Pencil, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { stationAddress } from "../network/addresses";
import { useHasNetwork } from "../shell/use-has-network";
import { ButtonLink } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { MergeForm } from "./merge-form";
import { StationForm } from "./station-form";

export function StationsScreen(): ReactNode {
  const hasNetwork = useHasNetwork();
  return (
    <Screen
      title="Stations"
      about="A file may name a station by its code, its name, an alias or a name that it once had."
      actions={
        <DialogButton needs="planner" variant="primary" icon={Plus} text="New station" title="New station">
          {(close) => <StationForm close={close} />}
        </DialogButton>
      }
    >
      <Listing
        operation="listStations"
        noun="stations"
        empty={
          <Empty title="No stations yet" actions={<ButtonLink href="/import">Import files</ButtonLink>}>
            Stations are added when you import stops or make a route.
          </Empty>
        }
        columns={[
          {
            header: "Name",
            sortBy: "name",
            cell: ({ id, name, city, routes }) => (
              <>
                {hasNetwork && routes > 0 ? <TextLink href={stationAddress(id)}>{name}</TextLink> : name}{" "}
                {city && <span className="caption">in {city}</span>}
              </>
            ),
          },
          { header: "Code", sortBy: "code", cell: ({ code }) => code },
          {
            header: "Aliases",
            cell: ({ aliases, formerNames }) => (
              <span className="text-soft">
                {[...aliases, ...formerNames.map((name) => `formerly ${name}`)].join("; ")}
              </span>
            ),
          },
          { header: "Routes", kind: "figure", cell: ({ routes }) => routes },
          {
            header: "Actions",
            kind: "actions",
            cell: (station) => (
              <>
                <DialogButton
                  needs="planner"
                  icon={Pencil}
                  label={`Edit ${station.name}`}
                  title={`Edit ${station.name}`}
                >
                  {(close) => <StationForm id={station.id} start={station} close={close} />}
                </DialogButton>
                <DialogButton
                  needs="planner"
                  icon={Copy}
                  label={`Duplicate ${station.name}`}
                  title="New station"
                >
                  {(close) => <StationForm start={{ name: `${station.name} copy` }} close={close} />}
                </DialogButton>
                <DialogButton
                  needs="planner"
                  icon={Merge}
                  label={`Merge ${station.name} into another`}
                  title={`Merge ${station.name} into another station`}
                >
                  {(close) => <MergeForm id={station.id} close={close} />}
                </DialogButton>
                <RemoveButton operation="deleteStation" id={station.id} subject={`station ${station.name}`} />
              </>
            ),
          },
        ]}
      />
    </Screen>
  );
}
