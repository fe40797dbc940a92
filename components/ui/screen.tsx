import type { ReactNode } from "react";

interface Props {
  title: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Screen({ title, about, actions, children }: Props): ReactNode {
  return (
    <div className="stack">
      <div className="flex flex-wrap items-end justify-between gap-3">
        <div className="min-w-0 flex-1 basis-72">
          <h1 className="text-xl font-semibold tracking-tight break-words">{title}</h1>
          {about && <p className="text-soft mt-0.5">{about}</p>}
        </div>
        {actions && <div className="toolbar print:hidden">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
