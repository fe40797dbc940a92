import clsx from "clsx";
import { useId, type ReactNode } from "react";

interface Props {
  /** For links to it. */
  id?: string;
  title?: ReactNode;
  /** One or two sentences on how to read it. */
  about?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Card({ id: anchor, title, about, actions, className, children }: Props): ReactNode {
  const id = useId();
  return (
    <section
      id={anchor}
      aria-labelledby={title ? id : undefined}
      className={clsx(
        "border-line bg-card flex min-w-0 break-inside-avoid flex-col gap-3 rounded-lg border p-4 print:border-0 print:p-0",
        className,
      )}
    >
      {(title || actions) && (
        <div className="flex flex-wrap items-start justify-between gap-x-4 gap-y-2">
          <div className="min-w-0 flex-1 basis-60">
            <h2 id={id} className="text-[15px] font-semibold break-words">
              {title}
            </h2>
            {about && <p className="caption mt-0.5 max-w-5xl">{about}</p>}
          </div>
          {actions && <div className="toolbar print:hidden">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}
