import { printable } from "../../src/core/printable.js";
import { tableText } from "../../src/report/terminal-table.js";
import type { Colors } from "../../src/system/terminal.js";
import type { FuzzReport, ReportedFailure } from "./report.js";
import { coverageTable, FATE_LEGEND, failureLines, failureTitle, outcomeTable, summarySentence } from "./sections.js";

const MOST_CODES_LISTED = 8;

export function failureText(failure: ReportedFailure, label: string): string {
  const lines = [...failureLines(failure), `replay: ${failure.replay}`];
  return `${label} ${printable(failureTitle(failure))}\n${lines.map((line) => `    ${printable(line)}\n`).join("")}`;
}

function codesText({ codesNeverReached: codes }: FuzzReport): string {
  const rest = codes.length > MOST_CODES_LISTED ? ` and ${codes.length - MOST_CODES_LISTED} more` : "";
  return `Codes never reached: ${codes.slice(0, MOST_CODES_LISTED).join(", ") || "none"}${rest}\n`;
}

/** The overview. The Markdown report crosses formats with mutators. */
export function terminalReport(report: FuzzReport, details: string, colors: Colors): string {
  const paint = report.failures.length > 0 ? colors.red : colors.green;
  const oracles = report.oracles.map(({ name, failures }) => (failures > 0 ? `${name} (${failures} failed)` : name));
  return [
    tableText(outcomeTable(report.outcomes, "format")),
    tableText(outcomeTable(report.outcomes, "mutator")),
    report.runs > 0 ? `${colors.dim(FATE_LEGEND)}\n` : "",
    tableText(coverageTable(report)),
    `Oracles: ${oracles.join(", ")}\n`,
    codesText(report),
    `Each format by mutator, with its error codes: ${printable(details)}\n`,
    ...report.failures.map((failure) => `\n${failureText(failure, colors.red("FAILED"))}`),
    `\n${colors.bold(paint(summarySentence(report)))}\n`,
  ].join("");
}
