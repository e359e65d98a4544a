import { columnsOf } from "../../system/terminal.js";

const TERMINAL_MILLISECONDS = 250;
const LOG_MILLISECONDS = 30_000;
const CLEAR_LINE = "\r\x1b[K";

/** A line on standard error that keeps itself current. In a log it is written anew every half minute. */
export class StatusLine {
  private readonly timer: NodeJS.Timeout;

  constructor(text: () => string) {
    const { stderr } = process;
    const show = (): boolean =>
      stderr.write(stderr.isTTY ? CLEAR_LINE + text().slice(0, columnsOf(stderr) - 1) : `${text()}\n`);
    this.timer = setInterval(show, stderr.isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS).unref();
  }

  /** Call it before other output. */
  clear(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }

  stop(): void {
    clearInterval(this.timer);
    this.clear();
  }
}
