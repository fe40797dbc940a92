import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { useId, useState, type KeyboardEvent, type ReactNode } from "react";
import { Field, type Labelled } from "./field";

interface Choice {
  id: string | number;
  name: string;
  caption: string;
}

interface Props<Item extends Choice> extends Labelled {
  /** The name of what is chosen. */
  chosen?: string;
  placeholder: string;
  /** What has been typed. Undefined while the list is closed. */
  search: string | undefined;
  onSearch: (search: string | undefined) => void;
  items: readonly Item[];
  /** The items answer an earlier search, so Enter chooses none. */
  isLoading: boolean;
  footnote: string | false;
  opensLeftwards?: boolean;
  onChoose: (item: Item) => void;
}

/** A text field with a list of what it finds. */
export function Combobox<Item extends Choice>({
  chosen = "",
  placeholder,
  search,
  onSearch,
  items,
  isLoading,
  footnote,
  opensLeftwards,
  onChoose,
  ...labelled
}: Props<Item>): ReactNode {
  const listId = useId();
  const [active, setActive] = useState(0);
  const isOpen = search !== undefined;

  function find(text: string | undefined): void {
    onSearch(text);
    setActive(0);
  }
  function choose(index: number): void {
    if (items[index]) onChoose(items[index]);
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
            className={clsx(
              "border-line bg-card absolute z-30 mt-1 w-max max-w-[min(32rem,85vw)] min-w-full rounded-md border p-1 shadow-lg",
              opensLeftwards && "right-0 max-md:fixed max-md:right-4 max-md:min-w-0",
            )}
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
                    {item.name} <span className="caption">{item.caption}</span>
                  </li>
                ))}
            </ul>
            {footnote && <p className="caption px-2 py-1">{footnote}</p>}
          </div>
        </div>
      )}
    </Field>
  );
}
