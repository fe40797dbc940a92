import { ChevronLeft, ChevronRight } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { z } from "zod";
import type { EndpointName } from "@/lib/api/endpoints";
import { listing, type Page } from "@/lib/schemas/common";
import type { InputOf, ItemOf } from "../api/client";
import { useQuery, type Query } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { figure } from "../format";
import { Button } from "./button";
import { Card } from "./card";
import { Input } from "./field";
import { Loaded } from "./loaded";
import { Table, type Column } from "./table";

const TYPING_PAUSE_MS = 200;
const VIEW = listing.extend({ sort: z.string().optional(), descending: z.boolean().default(false) });

export function SearchBox({
  label,
  value,
  onChange,
  className = "w-60",
}: {
  label: string;
  className?: string;
  value: string;
  onChange: (search: string | undefined) => void;
}): ReactNode {
  const [draft, setDraft] = useState<string>();
  const report = useEffectEvent((text: string) => onChange(text || undefined));
  useEffect(() => {
    if (draft === undefined) return;
    const pause = setTimeout(() => report(draft), TYPING_PAUSE_MS);
    return () => clearTimeout(pause);
  }, [draft]);
  return (
    <Input
      type="search"
      label={label}
      hideLabel
      placeholder={label}
      maxLength={200}
      className={className}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
    />
  );
}

export function Pager({
  page,
  pageSize,
  total,
  onChange,
}: Omit<Page<unknown>, "items"> & { onChange: (page: number) => void }): ReactNode {
  if (total <= pageSize && page === 1) return null;
  return (
    <div className="flex items-center justify-end gap-1">
      <span className="caption figure mr-1">
        {figure(Math.min(total, (page - 1) * pageSize + 1))}–{figure(Math.min(total, page * pageSize))} of{" "}
        {figure(total)}
      </span>
      <Button
        icon={ChevronLeft}
        label="Previous page"
        disabled={page === 1}
        onClick={() => onChange(page - 1)}
      />
      <Button
        icon={ChevronRight}
        label="Next page"
        disabled={page * pageSize >= total}
        onClick={() => onChange(page + 1)}
      />
    </div>
  );
}

interface Props<Name extends EndpointName> {
  operation: Name;
  /** Such as "trains". */
  noun: string;
  title?: string;
  columns: (Column<ItemOf<Name>> | false)[];
  /** Shown when there is nothing to search. */
  empty: ReactNode;
  filter?: Partial<InputOf<Name>>;
  filters?: ReactNode;
  /** More input, which does not narrow the list. */
  options?: Partial<InputOf<Name>>;
  /** For a list that changes by itself. */
  pollMs?: number;
  stacksOnPhone?: boolean;
}

/** A searchable table of one page of a list, with the search and page in the URL. */
export function Listing<Name extends EndpointName>({
  operation,
  noun,
  title,
  columns,
  empty,
  filter = {},
  filters,
  options,
  pollMs = 0,
  stacksOnPhone = false,
}: Props<Name>): ReactNode {
  const [view, setView] = useUrlState(VIEW);
  const shown = columns.filter((column) => column !== false);
  const sortedColumn = shown.findIndex(({ sortBy }) => sortBy !== undefined && sortBy === view.sort);
  const query = useQuery(
    operation,
    {
      ...listing.parse(view),
      ...(sortedColumn >= 0 && { sort: view.sort, descending: view.descending }),
      ...options,
      ...filter,
    },
    {
      keepPreviousData: true,
      pollMs: () => pollMs,
    },
  ) as Query<Page<ItemOf<Name>>>;
  const isNarrowed = view.search !== "" || Object.values(filter).some((value) => value !== undefined);
  if (query.data?.total === 0 && !isNarrowed && !query.isLoading) return empty;
  return (
    <Card title={title}>
      <div className="toolbar">
        <SearchBox
          label={`Search ${noun}`}
          value={view.search}
          onChange={(search) => setView({ search, page: undefined })}
        />
        {filters}
      </div>
      <Loaded query={query}>
        {({ items, ...paging }) => (
          <>
            {items.length === 0 ? (
              <p className="text-soft py-6 text-center">No {noun} match.</p>
            ) : (
              <Table
                label={noun}
                rows={items}
                columns={columns}
                className={stacksOnPhone ? "stacked-on-phone" : undefined}
                sorted={{
                  by: sortedColumn < 0 ? undefined : { column: sortedColumn, descending: view.descending },
                  onChange: ({ column, descending }) =>
                    setView({
                      sort: shown[column]!.sortBy as string,
                      descending: descending || undefined,
                      page: undefined,
                    }),
                }}
                keyOf={(item) => (item as { id: number }).id}
              />
            )}
            <Pager {...paging} onChange={(page) => setView({ page })} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
