import { useState, type ReactNode } from "react";
import { counted } from "@/lib/text";
import type { ItemOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { Combobox } from "./combobox";
import type { Labelled } from "./field";

const SHOWN = 50;

type Lister = "listTrains" | "listRoutes" | "listStations";

type IdOf<Name extends Lister> = Name extends "listStations" ? string : number;

function captionOf(item: ItemOf<Lister>): string {
  if ("aliases" in item) return [item.code, counted(item.routes, "route")].filter(Boolean).join(", ");
  return "routeName" in item ? item.routeName : [`${item.stops} stops`, ...item.trainNames].join(", ");
}

interface Props<Name extends Lister> extends Labelled {
  operation: Name;
  /** The name of what is chosen. */
  chosen: string | undefined;
  placeholder?: string;
  opensLeftwards?: boolean;
  onChange: (id: IdOf<Name>, name: string) => void;
}

/** Chooses one of thousands of trains, routes or stations by typing part of its name. */
export function Picker<Name extends Lister>({
  operation,
  placeholder = "Search…",
  onChange,
  ...labelled
}: Props<Name>): ReactNode {
  const [search, setSearch] = useState<string>();
  const { data, error, isLoading } = useQuery<Lister>(
    operation,
    search === undefined ? null : { search, pageSize: SHOWN },
    { keepPreviousData: true },
  );
  const items: ItemOf<Lister>[] = data?.items ?? [];
  return (
    <Combobox
      {...labelled}
      placeholder={placeholder}
      search={search}
      onSearch={setSearch}
      items={items.map((item) => ({ id: item.id, name: item.name, caption: captionOf(item) }))}
      isLoading={isLoading}
      footnote={
        (items.length === 0 || data!.total > SHOWN) &&
        (error?.message ??
          (!data ? "Loading…" : items.length === 0 ? "Nothing matches." : "Type to find more."))
      }
      onChoose={({ id, name }) => onChange(id as IdOf<Name>, name)}
    />
  );
}
