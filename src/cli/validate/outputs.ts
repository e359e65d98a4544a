import { resolve } from "node:path";
import { UsageError } from "../../core/errors.js";
import { jsonWriter } from "../../report/validation/json.js";
import { reportKindOf } from "../../report/validation/report-kinds.js";
import { type Summary, Tally } from "../../report/validation/summary.js";
import { terminalWriter } from "../../report/validation/terminal.js";
import type { ReportWriter, Row, Settings, Write } from "../../report/validation/writer.js";
import { checkOutput, OutputFile } from "../../system/output-file.js";
import { colorsFor } from "../../system/terminal.js";
import type { ValidateFlags } from "./flags.js";

const FILE_BUFFER = 1 << 16;

/** Gathers a report's many short pieces into few writes. */
class ReportFile {
  private pending = "";

  constructor(readonly file: OutputFile) {}

  readonly write: Write = (text) => {
    this.pending += text;
    if (this.pending.length >= FILE_BUFFER) this.flush();
  };

  flush(): void {
    this.file.write(this.pending);
    this.pending = "";
  }
}

/** Standard output and every `--report`, fed together. */
export class Outputs {
  private readonly tally = new Tally();
  private readonly writers: ReportWriter[] = [];
  private readonly files: ReportFile[] = [];
  private printed = "";

  /** Checks every path before it creates anything. */
  static async open(flags: ValidateFlags, settings: Settings, inputs: readonly string[]): Promise<Outputs> {
    const { report: paths = [], force, quiet } = flags;
    const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
    if (twice) throw new UsageError(`--report ${twice} is given twice`);
    const factories = await Promise.all(paths.map((path) => reportKindOf(path).load()));
    for (const path of paths) checkOutput(path, { force, inputs });

    const outputs = new Outputs();
    const options = { settings, keepThumbnails: flags.thumbnails };
    const print: Write = (text) => {
      outputs.printed += text;
    };
    const colors = colorsFor(process.stdout);
    outputs.writers.push(flags.json ? jsonWriter(print, options) : terminalWriter(print, { colors, settings, quiet }));
    try {
      for (const path of paths) outputs.files.push(new ReportFile(new OutputFile(path, { force, inputs })));
    } catch (error) {
      outputs.discard();
      throw error;
    }
    outputs.writers.push(...factories.map((factory, index) => factory(outputs.files[index]!.write, options)));
    return outputs;
  }

  add(row: Row): void {
    this.tally.add(row.report);
    for (const writer of this.writers) writer.add(row);
  }

  /** What is due on standard output. */
  takePrinted(): string {
    const text = this.printed;
    this.printed = "";
    return text;
  }

  /** Ends every report, and puts the files in place. Later rows go nowhere. */
  finish(complete: boolean): Summary {
    const summary = this.tally.summary(complete);
    for (const writer of this.writers.splice(0)) writer.finish(summary);
    for (const report of this.files) report.flush();
    while (this.files.length > 0) this.files.shift()!.file.commit();
    return summary;
  }

  discard(): void {
    this.writers.length = 0;
    for (const { file } of this.files.splice(0)) file.discard();
  }
}
