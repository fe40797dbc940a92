import { useEffect } from "react";

/** Asks before a link or a reload throws away unsaved work. */
export function useLeaveWarning(hasUnsaved: boolean): void {
  useEffect(() => {
    if (!hasUnsaved) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    function onClick(event: MouseEvent): void {
      if (
        !(event.target as Element).closest("a[href]:not([download])") ||
        confirm("Leave without saving your changes?")
      )
        return;
      event.preventDefault();
      event.stopPropagation();
    }
    addEventListener("beforeunload", (event) => event.preventDefault(), options);
    addEventListener("click", onClick, options);
    return () => listening.abort();
  }, [hasUnsaved]);
}
