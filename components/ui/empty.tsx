import type { ReactNode } from "react";

export function Empty({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="border-edge flex flex-col items-center gap-2 rounded-lg border border-dashed px-4 py-10 text-center">
      <h2 className="text-base font-semibold">{title}</h2>
      {children && <p className="text-soft max-w-xl">{children}</p>}
      {actions && <div className="toolbar mt-2 justify-center">{actions}</div>}
    </div>
  );
}
