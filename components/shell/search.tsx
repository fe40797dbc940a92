import { usePathname, useRouter } from "next/navigation";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { networkSchema } from "@/lib/schemas/railway";
import { trainAndClass } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day } from "../format";
import { stationAddress } from "../network/addresses";
import { addressOnDate } from "../today/departure-address";
import { Combobox } from "../ui/combobox";

const HINT = "Type a train, a station, or a train and a date.";

/** Finds a train, a station or a departure from any screen. The key / reaches it. */
export function Search(): ReactNode {
  const router = useRouter();
  const isInNetwork = usePathname().startsWith("/network");
  const [days] = useUrlState(networkSchema);
  const box = useRef<HTMLDivElement>(null);
  const [text, setText] = useState<string>();
  const { data, error, isLoading } = useQuery("search", text?.trim() ? { text } : null, {
    keepPreviousData: true,
  });
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.key !== "/" || (event.target as Element).closest("input, textarea, select, [role=dialog]"))
        return;
      event.preventDefault();
      box.current?.querySelector("input")?.focus();
    }
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);

  const { trains = [], stations = [], departures = [] } = (text?.trim() && data) || {};
  const typed = text?.trim().toLowerCase() ?? "";
  // A train that is found only by its route comes after a station.
  const rankOf = ({ name, caption }: { name: string; caption: string }): number =>
    name.toLowerCase() === typed
      ? 0
      : caption.startsWith("Train") && !name.toLowerCase().includes(typed)
        ? 2
        : 1;
  const found = [
    ...trains.map(({ id, name, routeName }) => ({
      name,
      caption: `Train, ${routeName}`,
      id: `/trains/${id}`,
    })),
    ...departures.map(({ trainId, train, class: className, date }) => ({
      name: `${trainAndClass(train, className)}, ${day(date)}`,
      caption: "Departure",
      id: addressOnDate({ trainId, className, date }),
    })),
    ...stations.map(({ id, name, code, city }) => ({
      name,
      caption: ["Station", code, city].filter(Boolean).join(", "),
      id: stationAddress(id, isInNetwork ? days : {}),
    })),
  ].sort((a, b) => rankOf(a) - rankOf(b));
  return (
    <div ref={box} role="search">
      <Combobox
        label="Find"
        hideLabel
        className="w-32 lg:w-56"
        placeholder="Find…"
        opensLeftwards
        search={text}
        onSearch={setText}
        items={found}
        isLoading={isLoading}
        footnote={
          found.length === 0 &&
          (error?.message ?? (!text?.trim() ? HINT : isLoading ? "Loading…" : `Nothing matches. ${HINT}`))
        }
        onChoose={({ id }) => router.push(id)}
      />
    </div>
  );
}
