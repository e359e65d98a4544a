import { printable } from "../../core/printable.js";
import type { Colors } from "../../system/terminal.js";
import { findingLine, paintVerdict } from "../finding-line.js";
import type { Report } from "../report.js";
import { tableText } from "../terminal-table.js";
import {
  codeTable,
  contentsOf,
  formatTable,
  INCOMPLETE,
  settingsPhrases,
  totalsSentence,
  trustedPercent,
} from "./phrases.js";
import { fails, type Summary } from "./summary.js";
import type { ReportWriter, Settings, Write } from "./writer.js";

const VERDICT_WIDTH = "unrecognized".length;

export interface TerminalOptions {
  colors: Colors;
  settings: Settings;
  /** Leave out valid files that have no warning. */
  quiet?: boolean;
}

function fileLines(report: Report, colors: Colors): string {
  const percent = trustedPercent(report) ?? 100;
  const facts = [report.format, contentsOf(report), percent < 100 && `${percent}% trusted`].filter(Boolean).join(", ");
  const verdict = paintVerdict(report.verdict, colors, report.verdict.padEnd(VERDICT_WIDTH));
  let text = `${verdict} ${printable(report.path)}${facts && colors.dim(`  (${printable(facts)})`)}\n`;
  for (const finding of report.findings) text += `    ${findingLine(finding, colors)}\n`;
  return text;
}

function summaryText(summary: Summary, { colors, settings }: TerminalOptions): string {
  const tables = summary.files > 1 ? tableText(formatTable(summary)) + tableText(codeTable(summary), 3) : "";
  const incomplete = summary.complete ? "" : `${colors.yellow(INCOMPLETE)}\n`;
  const totals = printable([totalsSentence(summary), ...settingsPhrases(settings)].join("; "));
  return `\n${tables}${incomplete}${colors.bold(totals)}\n`;
}

export function terminalWriter(write: Write, options: TerminalOptions): ReportWriter {
  return {
    add({ report }) {
      if (!options.quiet || fails(report, true)) write(fileLines(report, options.colors));
    },
    finish: (summary) => write(summaryText(summary, options)),
  };
}
