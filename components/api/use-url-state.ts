import { useSearchParams } from "next/navigation";
import { useCallback, useMemo } from "react";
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
  const params = useSearchParams();
  const [state, ignored] = useMemo(() => {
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
  }, [schema, params]);
  const update = useCallback<SetState<z.output<Schema>>>((changes, { newEntry = false } = {}) => {
    const address =
      location.pathname +
      toQuery({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
    history[newEntry ? "pushState" : "replaceState"](null, "", address);
  }, []);
  return [state, update, ignored];
}
