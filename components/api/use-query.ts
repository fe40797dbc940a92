import { useEffect } from "react";
import useSWR, { mutate } from "swr";
import type { EndpointName } from "@/lib/api/endpoints";
import { ApiError, call, type InputOf, type OutputOf } from "./client";

export interface Query<Data> {
  data: Data | undefined;
  error: Error | undefined;
  /** The data, if any, answers an earlier input. */
  isLoading: boolean;
}

interface Options<Data> {
  /** Shows the last answer while the next is on its way. */
  keepPreviousData?: boolean;
  /** How soon to ask again after an answer; 0 for never. */
  pollMs?: (data: Data) => number;
}

/** How many components show each query. */
const onScreen = new Map<string, number>();

const mayPass = (error: Error): boolean => error instanceof ApiError && error.body.code === "unavailable";

/** Reads through the API. With a null input, it waits. */
export function useQuery<Name extends EndpointName>(
  name: Name,
  input: InputOf<Name> | null,
  { keepPreviousData, pollMs }: Options<OutputOf<Name>> = {},
): Query<OutputOf<Name>> {
  const key = input && `${name} ${JSON.stringify(input)}`;
  useEffect(() => {
    if (key === null) return;
    onScreen.set(key, (onScreen.get(key) ?? 0) + 1);
    return () =>
      void (onScreen.get(key) === 1 ? onScreen.delete(key) : onScreen.set(key, onScreen.get(key)! - 1));
  }, [key]);
  const { data, error, isLoading, isValidating } = useSWR<OutputOf<Name>, Error>(
    key,
    () => call(name, input!),
    {
      revalidateOnFocus: false,
      dedupingInterval: 100,
      errorRetryInterval: 1000,
      shouldRetryOnError: mayPass,
      // A session that has ended brings back the sign-in form.
      onError: (failure) =>
        failure instanceof ApiError && failure.body.code === "sign-in" && void mutate("getSession {}"),
      keepPreviousData,
    },
  );
  const wait = data && !error && !isValidating && pollMs?.(data);
  useEffect(() => {
    if (!wait) return;
    const timer = setInterval(() => void mutate(key), wait);
    return () => clearInterval(timer);
  }, [key, wait]);
  return { data, error, isLoading };
}

/** After a change: reads again what is on screen, and forgets the rest, so that no form opens on old data. */
export async function refreshAll(): Promise<void> {
  const isShown = (key: unknown): boolean => onScreen.has(key as string);
  await Promise.all([mutate(isShown), mutate((key) => !isShown(key), undefined, { revalidate: false })]);
}
