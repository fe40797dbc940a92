import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

import type { Role } from "@/lib/schemas/roles";
import { useMay } from "../access/session";

const VARIANTS = {
  primary: "bg-accent text-on-accent border-transparent hover:opacity-90",
  plain: "border-edge bg-card hover:bg-sunken",
  quiet: "text-soft hover:bg-sunken hover:text-ink border-transparent",
  danger: "bg-bad text-card border-transparent hover:opacity-90",
};

interface Look {
  variant?: keyof typeof VARIANTS;
  icon?: LucideIcon;
  /** Names a button that shows only its icon. */
  label?: string;
  className?: string;
  children?: ReactNode;
}

function dress<Rest>({ variant, icon: Icon, label, className, children, ...rest }: Look & Rest): Rest {
  return {
    "aria-label": label,
    title: label,
    className: clsx(
      "inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md border font-medium whitespace-nowrap disabled:opacity-50 print:hidden",
      children ? "px-3" : "w-8",
      VARIANTS[variant ?? (children ? "plain" : "quiet")],
      className,
    ),
    children: (
      <>
        {Icon && <Icon size={15} aria-hidden className={clsx(Icon === LoaderCircle && "animate-spin")} />}
        {children}
      </>
    ),
    ...rest,
  } as Rest;
}

export function Button({
  isBusy,
  needs,
  ...props
}: Look & ComponentProps<"button"> & { isBusy?: boolean; needs?: Role }): ReactNode {
  const barred = !useMay(needs) && { disabled: true, title: `This needs the role ${needs}` };
  return (
    <button
      type="button"
      {...dress<ComponentProps<"button">>(isBusy ? { ...props, icon: LoaderCircle, disabled: true } : props)}
      {...barred}
    />
  );
}

export function ButtonLink({
  needs,
  ...props
}: Look & ComponentProps<typeof Link> & { needs?: Role }): ReactNode {
  return useMay(needs) && <Link prefetch={false} {...dress<ComponentProps<typeof Link>>(props)} />;
}

export function DownloadLink(props: Look & ComponentProps<"a">): ReactNode {
  return <a download {...dress<ComponentProps<"a">>(props)} />;
}
