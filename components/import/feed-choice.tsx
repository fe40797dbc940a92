import { useState, type ReactNode } from "react";
import type { ImportOptions } from "@/lib/files/read-options";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { Preview } from "@/lib/server/imports/preview-file";
import { compareNames, counted } from "@/lib/text";
import { figure } from "../format";
import { Button } from "../ui/button";
import { Checkbox, Input, NumberInput, SettledInput } from "../ui/field";

const MOST_SHOWN = 300;

interface Props {
  feed: NonNullable<Preview["feed"]>;
  options: ImportOptions;
  onChange: (changes: ImportOptions) => void;
}

export function FeedChoice({ feed, options, onChange }: Props): ReactNode {
  const routes = options.routes ?? feed.routes.filter(({ isChosen }) => isChosen).map(({ id }) => id);
  const onRoutes = new Set(routes);
  const trains = (feed.namings[options.nameFrom ?? "trip"] ?? feed.trains)
    .filter(({ routeIds }) => routeIds.some((id) => onRoutes.has(id)))
    .sort((a, b) => compareNames(a.name, b.name));
  // Trains are chosen by their trips, since several can come of one name.
  const trips = options.trips && new Set(options.trips);
  const chosenTrains = trains.filter(({ tripIds }) => !trips || tripIds.some((id) => trips.has(id)));
  function chooseTrains(names: string[]): void {
    const picked = new Set(names);
    const tripIds = trains.flatMap((train) => (picked.has(train.name) ? train.tripIds : []));
    onChange({ trips: names.length === trains.length ? undefined : tripIds });
  }
  return (
    <>
      <div className="grid gap-4 lg:grid-cols-2">
        <CheckList
          noun="routes"
          items={feed.routes.map(({ id, name, tripCount, isBus }) => ({
            id,
            text: name,
            note: counted(tripCount, isBus ? "bus trip" : "trip"),
          }))}
          chosen={routes}
          onChange={(chosen) => onChange({ routes: chosen, trips: undefined })}
        />
        <CheckList
          noun="trains"
          items={trains.map(({ name }) => ({ id: name, text: name }))}
          chosen={chosenTrains.map(({ name }) => name)}
          onChange={chooseTrains}
        />
      </div>
      <div className="toolbar items-start">
        <NumberInput
          label="Seats of each train"
          hint="A feed gives none. They can be set later."
          className="w-64"
          max={MAX_SEATS}
          value={options.seats}
          onChange={(seats) => onChange({ seats })}
        />
        <SettledInput
          label="Put before each train’s name"
          hint="Keeps them apart from another operator’s."
          className="w-64"
          maxLength={40}
          value={options.prefix}
          onChange={(prefix) => onChange({ prefix })}
        />
      </div>
    </>
  );
}

interface ListProps {
  noun: string;
  items: { id: string; text: string; note?: string }[];
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

function CheckList({ noun, items, chosen, onChange }: ListProps): ReactNode {
  const [search, setSearch] = useState("");
  const found = items.filter(({ text }) => nameKey(text).includes(nameKey(search)));
  const picked = new Set(chosen);
  function set(changed: ListProps["items"], isOn: boolean): void {
    const next = new Set(chosen);
    for (const { id } of changed) next[isOn ? "add" : "delete"](id);
    onChange([...next]);
  }
  return (
    <div role="group" aria-label={`Choose ${noun}`} className="flex min-w-0 flex-col gap-2">
      <div className="toolbar items-center">
        <h3 className="mr-auto font-medium">
          {figure(chosen.length)} of {figure(items.length)} {noun}
        </h3>
        <Input
          type="search"
          label={`Search ${noun}`}
          hideLabel
          placeholder="Search"
          className="w-36"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Button onClick={() => set(found, true)}>All</Button>
        <Button onClick={() => set(found, false)}>None</Button>
      </div>
      <div className="border-line flex h-56 flex-col overflow-y-auto rounded-md border px-3 py-1">
        {found.slice(0, MOST_SHOWN).map((item) => (
          <Checkbox
            key={item.id}
            checked={picked.has(item.id)}
            onChange={({ target }) => set([item], target.checked)}
            label={
              <>
                {item.text} <span className="caption">{item.note}</span>
              </>
            }
          />
        ))}
        {found.length > MOST_SHOWN && (
          <p className="caption py-2">Search to see the other {figure(found.length - MOST_SHOWN)}.</p>
        )}
      </div>
    </div>
  );
}
