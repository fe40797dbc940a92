import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { useId, useState, type KeyboardEvent, type ReactNode } from "react";
import { counted } from "@/lib/text";
import type { ItemOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { Field, type Labelled } from "./field";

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
  onChange: (id: IdOf<Name>, name: string) => void;
}

/** Chooses one of thousands of trains, routes or stations by typing part of its name. */
export function Picker<Name extends Lister>({
  operation,
  chosen = "",
  placeholder = "Search…",
  onChange,
  ...labelled
}: Props<Name>): ReactNode {
  const listId = useId();
  const [search, setSearch] = useState<string>();
  const [active, setActive] = useState(0);
  const isOpen = search !== undefined;
  const { data, error, isLoading } = useQuery<Lister>(
    operation,
    isOpen ? { search, pageSize: SHOWN } : null,
    {
      keepPreviousData: true,
    },
  );
  const items: ItemOf<Lister>[] = data?.items ?? [];

  function find(text: string | undefined): void {
    setSearch(text);
    setActive(0);
  }
  function choose(index: number): void {
    if (items[index]) onChange(items[index].id as IdOf<Name>, items[index].name);
    find(undefined);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && !isOpen) find("");
    else if (step) setActive(Math.max(0, Math.min(items.length - 1, active + step)));
    else if (isOpen && event.key === "Enter") {
      if (!isLoading) choose(active);
    } else if (isOpen && event.key === "Escape") find(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <Field {...labelled}>
      {(control) => (
        <div className="relative">
          <input
            {...control}
            className="control w-full truncate pr-6"
            role="combobox"
            autoComplete="off"
            maxLength={200}
            aria-expanded={isOpen}
            aria-controls={listId}
            aria-activedescendant={isOpen && items[active] ? `${listId}-${active}` : undefined}
            value={search ?? chosen}
            placeholder={chosen || placeholder}
            onFocus={({ target }) => target.select()}
            onClick={() => find(search ?? "")}
            onChange={({ target }) => find(target.value)}
            onBlur={() => find(undefined)}
            onKeyDown={onKeyDown}
          />
          <ChevronDown size={14} aria-hidden className="pointer-events-none absolute top-2.5 right-1.5" />
          <div
            hidden={!isOpen}
            onMouseDown={(event) => event.preventDefault()}
            className="border-line bg-card absolute z-30 mt-1 w-max max-w-[min(32rem,85vw)] min-w-full rounded-md border p-1 shadow-lg"
          >
            <ul id={listId} role="listbox" aria-label={labelled.label} className="max-h-72 overflow-y-auto">
              {isOpen &&
                items.map((item, index) => (
                  <li
                    key={item.id}
                    id={`${listId}-${index}`}
                    role="option"
                    aria-selected={index === active}
                    ref={
                      index === active
                        ? (element) => void element?.scrollIntoView({ block: "nearest" })
                        : undefined
                    }
                    onClick={() => choose(index)}
                    className={clsx(
                      "hover:bg-sunken cursor-pointer truncate rounded px-2 py-1",
                      index === active && "bg-tint",
                    )}
                  >
                    {item.name} <span className="caption">{captionOf(item)}</span>
                  </li>
                ))}
            </ul>
            {(items.length === 0 || data!.total > SHOWN) && (
              <p className="caption px-2 py-1">
                {error?.message ??
                  (!data ? "Loading…" : items.length === 0 ? "Nothing matches." : "Type to find more.")}
              </p>
            )}
          </div>
        </div>
      )}
    </Field>
  );
}
