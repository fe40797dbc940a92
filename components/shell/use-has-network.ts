import { useQuery } from "../api/use-query";

/** Whether there is more than one train. An operator with one is shown nothing that compares trains. */
export function useHasNetwork(isSignedIn = true): boolean {
  return (useQuery("listTrains", isSignedIn ? { pageSize: 1 } : null).data?.total ?? 0) > 1;
}
