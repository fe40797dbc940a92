import clsx from "clsx";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Not prefetched, since a table holds hundreds. */
export function TextLink({ className, ...props }: ComponentProps<typeof Link>): ReactNode {
  return <Link prefetch={false} className={clsx("link", className)} {...props} />;
}
