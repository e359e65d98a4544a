import { resolve } from "node:path";
import { UsageError } from "../../core/errors.js";
import { tableWriter } from "../../report/carving/table.js";
import type { CarvingSummary, CarvingWriter, ReportedHit, Sink } from "../../report/carving/writer.js";
import { OutputFile, type OutputOptions } from "../../system/output-file.js";
import { print } from "../../system/print.js";
import { colorsFor } from "../../system/terminal.js";
import type { CarveFlags } from "./flags.js";

/** The table or JSON on standard output, and the reports that go to files. */
export class Reports implements CarvingWriter {
  private readonly writers: CarvingWriter[] = [];
  private readonly files: OutputFile[] = [];
  private unprinted = "";

  static async open(path: string, flags: CarveFlags, options: OutputOptions): Promise<Reports> {
    const { json, dfxml, html } = flags;
    if (dfxml !== undefined && html !== undefined && resolve(dfxml) === resolve(html)) {
      throw new UsageError("--dfxml and --html name the same file");
    }
    const reports = new Reports();
    // A failure or a closed pipe must leave no temporary file behind.
    process.on("exit", () => reports.discardFiles());
    const toScreen: Sink = (text) => {
      reports.unprinted += text;
    };
    if (json) reports.writers.push((await import("../../report/carving/json.js")).jsonWriter(toScreen, path));
    else reports.writers.push(tableWriter(toScreen, path, colorsFor(process.stdout)));
    if (dfxml !== undefined) {
      const { dfxmlWriter } = await import("../../report/carving/dfxml.js");
      reports.writers.push(dfxmlWriter(reports.toFile(dfxml, options), path));
    }
    if (html !== undefined) {
      const { carvingHtmlWriter } = await import("../../report/carving/html.js");
      reports.writers.push(carvingHtmlWriter(reports.toFile(html, options), path, flags.maxPixels));
    }
    return reports;
  }

  get hasUnprinted(): boolean {
    return this.unprinted !== "";
  }

  add(hit: ReportedHit, bytes: Uint8Array): void {
    for (const writer of this.writers) writer.add(hit, bytes);
  }

  finish(summary: CarvingSummary): void {
    for (const writer of this.writers) writer.finish(summary);
    while (this.files.length > 0) this.files.pop()!.commit();
  }

  async print(): Promise<void> {
    const text = this.unprinted;
    this.unprinted = "";
    await print(text);
  }

  private toFile(path: string, options: OutputOptions): Sink {
    const file = new OutputFile(path, options);
    this.files.push(file);
    return (text) => file.write(text);
  }

  private discardFiles(): void {
    for (const file of this.files.splice(0)) file.discard();
  }
}
