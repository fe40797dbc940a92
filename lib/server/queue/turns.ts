/** Lets work run side by side, except for work that must run alone. That waits for what is running, and what comes later waits for it. */
export class Turns {
  private readonly running = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();
  private aloneCount = 0;

  /** Whether something is running alone, or waits to. */
  get isWanted(): boolean {
    return this.aloneCount > 0;
  }

  take<Result>(isAlone: boolean, work: () => Promise<Result>): Promise<Result> {
    const result = Promise.all([this.lastAlone, ...(isAlone ? this.running : [])]).then(work);
    const over: Promise<unknown> = result
      .catch(() => {})
      .finally(() => {
        this.running.delete(over);
        this.aloneCount -= Number(isAlone);
      });
    this.running.add(over);
    if (isAlone) [this.lastAlone, this.aloneCount] = [over, this.aloneCount + 1];
    return result;
  }
}
