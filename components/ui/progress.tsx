import type { ReactNode } from "react";

function timeLeft(seconds: number): string {
  return seconds < 90 ? `${seconds} s left` : `${Math.round(seconds / 60)} min left`;
}

export function Progress({
  label,
  share,
  secondsLeft,
  action,
}: {
  label: string;
  share: number;
  secondsLeft?: number | null;
  action?: ReactNode;
}): ReactNode {
  const percentage = Math.floor(100 * share);
  return (
    <div aria-busy className="flex items-center gap-3">
      <div className="min-w-0 flex-1">
        <p className="caption mb-1 flex justify-between gap-3">
          <span className="truncate">{label}</span>
          <span className="figure">
            {percentage}%{secondsLeft ? `, about ${timeLeft(secondsLeft)}` : ""}
          </span>
        </p>
        <div
          role="progressbar"
          aria-label={label}
          aria-valuenow={percentage}
          className="bg-sunken h-1.5 overflow-hidden rounded-full"
        >
          <div className="bg-accent h-full transition-[width]" style={{ width: `${percentage}%` }} />
        </div>
      </div>
      {action}
    </div>
  );
}
