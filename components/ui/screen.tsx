import clsx from "clsx";
import type { ReactNode } from "react";

interface Props {
  title: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  /** For a screen that has much to fit at its top. */
  isCompact?: boolean;
  children: ReactNode;
}

export function Screen({ title, about, actions, isCompact, children }: Props): ReactNode {
  return (
    <div className={clsx("stack", isCompact && "gap-2.5 [&>.stack]:gap-2.5")}>
      <div className="flex flex-wrap items-end justify-between gap-3">
        <div
          className={clsx("min-w-0 flex-1 basis-72", isCompact && "flex flex-wrap items-baseline gap-x-3")}
        >
          <h1 className="text-xl font-semibold tracking-tight break-words">{title}</h1>
          {about && <p className="text-soft mt-0.5 min-w-0 wrap-anywhere">{about}</p>}
        </div>
        {actions && <div className="toolbar print:hidden">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
