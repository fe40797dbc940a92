import { useState, type ReactNode } from "react";

/** Its content exists only while it is open. */
export function Disclosure({
  summary,
  startsOpen = false,
  children,
}: {
  summary: string;
  startsOpen?: boolean;
  children: ReactNode;
}): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="text-accent w-fit font-medium">{summary}</summary>
      {isOpen && <div className="stack mt-3 gap-3">{children}</div>}
    </details>
  );
}
