import { useSearchParams } from "next/navigation";
import { startTransition, useCallback, useMemo, useOptimistic } from "react";
import type { z } from "zod";
import { fromQueryValue, toQuery } from "@/lib/api/query-string";

export type SetState<State> = (changes: Partial<State>, options?: { newEntry?: boolean }) => void;

/**
 * A view's state, kept in its URL. Every field of the schema must be optional or have a default. Fields that the URL
 * gives wrongly take their defaults, and are named in the third result.
 */
export function useUrlState<Schema extends z.ZodObject>(
  schema: Schema,
): [z.output<Schema>, SetState<z.output<Schema>>, string[]] {
  // The router learns of a change late. A second change made meanwhile must build on the first.
  const [query, showQuery] = useOptimistic(useSearchParams().toString());
  const [state, ignored] = useMemo(() => {
    const params = new URLSearchParams(query);
    const given = Object.entries<z.ZodType>(schema.shape).flatMap(([key, field]) => {
      if (!params.has(key)) return [];
      const value = fromQueryValue(field, params.get(key)!);
      return [{ key, value, isSound: field.safeParse(value).success }];
    });
    const sound = given.filter(({ isSound }) => isSound).map(({ key, value }) => [key, value]);
    return [
      schema.parse(Object.fromEntries(sound)),
      given.filter(({ isSound }) => !isSound).map(({ key }) => key),
    ] as const;
  }, [schema, query]);
  const update = useCallback<SetState<z.output<Schema>>>(
    (changes, { newEntry = false } = {}) => {
      const search = toQuery({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
      startTransition(() => {
        showQuery(new URLSearchParams(search).toString());
        history[newEntry ? "pushState" : "replaceState"](null, "", location.pathname + search);
      });
    },
    [showQuery],
  );
  return [state, update, ignored];
}
