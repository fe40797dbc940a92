import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "../api/use-query";
import { ErrorNotice } from "./notice";

export function Loading({ children = "Loading…" }: { children?: ReactNode }): ReactNode {
  return (
    <p role="status" aria-busy className="text-soft flex items-center justify-center gap-2 py-10">
      <LoaderCircle size={16} aria-hidden className="animate-spin" />
      {children}
    </p>
  );
}

/** A query's error, loading or finished state. An answer to an earlier input is dimmed. */
export function Loaded<Data>({
  query: { data, error, isLoading },
  children,
}: {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (error) return <ErrorNotice error={error} />;
  if (data === undefined) return <Loading />;
  return (
    <div aria-busy={isLoading} className="stack transition-opacity aria-busy:opacity-50 aria-busy:delay-200">
      {children(data)}
    </div>
  );
}
