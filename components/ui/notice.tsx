import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { capitalised } from "@/lib/text";

const TONES = {
  info: { icon: Info, fill: "bg-tint", ink: "text-accent" },
  good: { icon: CircleCheck, fill: "bg-good-tint", ink: "text-good" },
  warn: { icon: TriangleAlert, fill: "bg-warn-tint", ink: "text-warn" },
  bad: { icon: CircleAlert, fill: "bg-bad-tint", ink: "text-bad" },
  plain: { icon: Info, fill: "bg-sunken", ink: "text-soft" },
};

export type Tone = keyof typeof TONES;

export function Notice({
  tone = "info",
  actions,
  children,
}: {
  tone?: Tone;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { icon: Icon, fill, ink } = TONES[tone];
  return (
    <div
      role={tone === "bad" ? "alert" : "status"}
      className={clsx("flex flex-wrap items-center gap-x-3 gap-y-2 rounded-md px-3 py-2", fill)}
    >
      <div className="flex min-w-0 flex-1 basis-64 gap-2">
        <Icon size={16} aria-hidden className={clsx("mt-0.5 shrink-0", ink)} />
        <div className="min-w-0 flex-1 break-words">{children}</div>
      </div>
      {actions}
    </div>
  );
}

/** Shows nothing while there is no error. */
export function ErrorNotice({
  error,
  actions,
}: {
  error: Error | string | undefined;
  actions?: ReactNode;
}): ReactNode {
  return (
    error && (
      <Notice tone="bad" actions={actions}>
        {capitalised(typeof error === "string" ? error : error.message)}
      </Notice>
    )
  );
}

export function Badge({
  tone = "plain",
  title,
  children,
}: {
  tone?: Tone;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span
      title={title}
      className={clsx(
        "inline-block rounded px-1.5 py-0.5 text-xs font-medium whitespace-nowrap",
        TONES[tone].fill,
        TONES[tone].ink,
      )}
    >
      {children}
    </span>
  );
}
