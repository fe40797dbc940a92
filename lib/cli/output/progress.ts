const WIDTH = 24;
const REDRAW_MS = 100;

/** A progress bar on standard error, if that is a terminal. */
export function progressBar(): { show: (share: number, label: string) => void; clear: () => void } {
  const { stderr } = process;
  let drawnAt = 0;
  const draw = (text: string): void =>
    void (stderr.isTTY && stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`));
  return {
    show(share, label) {
      if (Date.now() - drawnAt < REDRAW_MS) return;
      drawnAt = Date.now();
      draw(`[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH)}] ${Math.floor(share * 100)}% ${label}`);
    },
    clear: () => draw(""),
  };
}
