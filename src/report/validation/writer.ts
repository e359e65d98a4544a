import { VERSION } from "../../core/version.js";
import { Spool } from "../../system/spool.js";
import type { Report } from "../report.js";
import type { Summary } from "./summary.js";

export const TOOL = { name: "kt-forensics", version: VERSION } as const;

/** What shaped the results of a run, besides the files. */
export interface Settings {
  strict?: boolean;
  ignored?: string[];
  /** As I/N. */
  shard?: string;
  /** For a merged report: other versions of the tool that checked some of its files. */
  otherVersions?: string[];
}

export interface Row {
  report: Report;
  /** A PNG in base64 for each of `report.images`, or null where none was made. */
  thumbnails?: (string | null)[];
}

export type Write = (text: string) => void;

export interface WriterOptions {
  settings?: Settings;
  title?: string;
  /** JSON reports keep the thumbnails, for an HTML report that is merged from them. */
  keepThumbnails?: boolean;
}

/** Takes rows as they come and keeps none, so a report of any length fits in memory. */
export interface ReportWriter {
  add(row: Row): void;
  finish(summary: Summary): void;
}

export type WriterFactory = (write: Write, options: WriterOptions) => ReportWriter;

/** For a report that opens with its totals: the rows wait in a spool. `frame` gives the text before and after them. */
export function summaryFirst(
  write: Write,
  rowText: (row: Row) => string,
  frame: (summary: Summary) => readonly [before: string, after: string],
): ReportWriter {
  const rows = new Spool();
  return {
    add: (row) => rows.add(rowText(row)),
    finish(summary) {
      const [before, after] = frame(summary);
      write(before);
      rows.drain(write);
      write(after);
    },
  };
}
