import { SingleBar } from "cli-progress";

const QUIET_MILLISECONDS = 500;

/** A bar on standard error. It appears only on a terminal, and only once the work has taken a while. */
export class Progress {
  private readonly started = Date.now();
  private bar: SingleBar | undefined;

  constructor(private readonly unit: string) {}

  /** `total` may grow, or be unknown. */
  update(done: number, total?: number): void {
    if (!process.stderr.isTTY || Date.now() - this.started < QUIET_MILLISECONDS) return;
    if (!this.bar) {
      const format = total === undefined ? `{value} ${this.unit}` : `{bar} {percentage}%  {value}/{total} ${this.unit}`;
      this.bar = new SingleBar({ format, stream: process.stderr, clearOnComplete: true, linewrap: true });
      this.bar.start(total ?? Number.MAX_SAFE_INTEGER, done);
    }
    if (total !== undefined) this.bar.setTotal(total);
    this.bar.update(done);
  }

  /** Takes the bar off the screen, before other output or for good. The next `update` brings it back. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
