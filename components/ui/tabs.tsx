import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";

export interface Tab {
  href: string;
  text: string;
  isCurrent: boolean;
}

export function Tabs({
  label,
  tabs,
  className,
}: {
  label: string;
  tabs: Tab[];
  className?: string;
}): ReactNode {
  return (
    <nav
      aria-label={label}
      className={clsx(
        "flex flex-wrap print:hidden xl:gap-x-1",
        className ?? "shadow-[inset_0_-1px_var(--line)]",
      )}
    >
      {tabs.map(({ href, text, isCurrent }) => (
        <Link
          key={text}
          href={href}
          prefetch={false}
          aria-current={isCurrent ? "page" : undefined}
          className={clsx(
            "flex items-center border-b-2 px-3 py-2 font-medium whitespace-nowrap -outline-offset-2",
            isCurrent ? "border-accent" : "text-soft hover:text-ink border-transparent",
          )}
        >
          {text}
        </Link>
      ))}
    </nav>
  );
}
