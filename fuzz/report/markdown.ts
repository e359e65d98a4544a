import { markdownTable, markdownText } from "../../src/report/markdown.js";
import { cellText, type Table } from "../../src/report/validation/phrases.js";
import { groupBy } from "../mutators/layout.js";
import type { FuzzReport, ReportedFailure } from "./report.js";
import {
  coverageTable,
  FATE_LEGEND,
  failureLines,
  failureTitle,
  missedTable,
  oracleTable,
  outcomeTable,
  reencodingTable,
  summarySentence,
} from "./sections.js";

const CODES_A_ROW = 3;

export const table = ({ head, rows }: Table): string =>
  rows.length === 0
    ? "None."
    : markdownTable(
        head,
        rows.map((row) => row.map((cell) => markdownText(cellText(cell)))),
      ).trimEnd();

export function failureBlocks(failure: ReportedFailure): string[] {
  const lines = [...failureLines(failure), `replay: ${failure.replay}`];
  return [`### ${markdownText(failureTitle(failure))}`, lines.map((line) => `- ${markdownText(line)}`).join("\n")];
}

export function markdownReport(report: FuzzReport): string {
  const { failures, outcomes, layers, queueSize, version, codesNeverReached } = report;
  const blocks = [
    "# kt-fuzz report",
    `**${summarySentence(report)}.**`,
    `kt-forensics ${version}; layers: ${markdownText(layers.join(", "))}; ${queueSize} files in the queue.`,
    ...(failures.length > 0 ? ["## Failures", ...failures.flatMap(failureBlocks)] : []),
    "## Oracles",
    table(oracleTable(report)),
    "## How mutants were handled",
    `Columns: ${FATE_LEGEND}.`,
    table(outcomeTable(outcomes, "format")),
    ...groupBy(outcomes, ({ format }) => format).flatMap((rows) => [
      `### ${markdownText(rows[0]!.format)}`,
      table(outcomeTable(rows, "mutator", CODES_A_ROW)),
    ]),
    "## Round trips",
    "A sample of the valid mutants, written again by the writer that fits each best. Other bytes for the same picture and metadata are legal; a changed picture would be listed as a failure.",
    table(reencodingTable(report)),
    "## Branch coverage",
    table(coverageTable(report)),
    "### Branches never taken",
    table(missedTable(report)),
    "## Codes never reached",
    codesNeverReached.map((code) => `- \`${code}\``).join("\n") || "None.",
  ];
  return `${blocks.join("\n\n")}\n`;
}
