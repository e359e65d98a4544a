import { UsageError } from "../../core/errors.js";
import { printable } from "../../core/printable.js";
import { findingLine } from "../../report/finding-line.js";
import { Progress } from "../../system/progress.js";
import { colorsFor } from "../../system/terminal.js";
import { EXIT_OF_VERDICT, Exit, raiseExitCode } from "../shared/exit-code.js";
import type { Source } from "./source.js";

/** What the command says: results on standard output, unless the file itself goes there, and the rest on standard error. */
export class Log {
  failures = 0;
  private readonly progress = new Progress("files");
  private done = 0;
  private total = 0;

  constructor(private readonly results: NodeJS.WriteStream) {}

  result(line: string): void {
    this.write(this.results, printable(line));
  }

  note(subject: string, message: string): void {
    this.write(process.stderr, printable(`kt-convert: ${subject}: ${message}`));
  }

  /** Says why a source is not valid, and sets the exit code. */
  findings({ path, verdict, findings }: Source): void {
    if (verdict === "valid") return;
    raiseExitCode(EXIT_OF_VERDICT[verdict]);
    for (const finding of findings) {
      if (verdict === "unrecognized") this.note(path, `unrecognized: ${finding.message}`);
      else if (finding.severity !== "note") {
        this.write(process.stderr, `${printable(path)}: ${findingLine(finding, colorsFor(process.stderr))}`);
      }
    }
  }

  /** Runs one piece of work. A refusal is reported, and does not stop the others. */
  attempt(subject: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const message = error.message.startsWith(subject) ? error.message : `${subject}: ${error.message}`;
      this.write(process.stderr, printable(`kt-convert: ${message}`));
      this.failures++;
      raiseExitCode(Exit.usage);
    }
  }

  /** Adds to the work that the progress bar counts. */
  expect(files: number): void {
    this.total += files;
  }

  advance(): void {
    this.progress.update(++this.done, this.total);
  }

  finish(): void {
    this.progress.clear();
  }

  private write(stream: NodeJS.WriteStream, line: string): void {
    if (stream.isTTY) this.progress.clear();
    stream.write(`${line}\n`);
  }
}
