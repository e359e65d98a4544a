import { markdownRow, markdownTable, markdownText } from "../markdown.js";
import {
  cellText,
  codeTable,
  contentsOf,
  formatTable,
  INCOMPLETE,
  plainFindingLine,
  provenance,
  type Table,
  totalsSentence,
  VALID_MEANS,
} from "./phrases.js";
import { type Row, summaryFirst, type WriterFactory } from "./writer.js";

const FILE_COLUMNS = ["file", "verdict", "format", "bytes", "findings", "SHA-256"];

function tableText({ head, rows }: Table): string {
  const cells = rows.map((row) => row.map((cell) => markdownText(cellText(cell))));
  return rows.length > 0 ? markdownTable(head, cells) : "";
}

function fileRow({ report }: Row): string {
  return markdownRow([
    markdownText(report.path),
    report.verdict === "valid" ? report.verdict : `**${report.verdict}**`,
    markdownText(`${report.format ?? ""} ${contentsOf(report)}`.trim()),
    cellText(report.size),
    report.findings.map((finding) => markdownText(plainFindingLine(finding))).join("<br>"),
    report.sha256 && `\`${report.sha256}\``,
  ]);
}

export const markdownWriter: WriterFactory = (write, { settings }) =>
  summaryFirst(write, fileRow, (summary) => {
    const blocks = [
      "# Validation report\n",
      summary.complete ? "" : `> **${INCOMPLETE}**\n`,
      `**${totalsSentence(summary)}.** ${markdownText(provenance(settings))}\n`,
      `${VALID_MEANS}\n`,
      tableText(formatTable(summary)),
      tableText(codeTable(summary)),
      "## Files\n",
      markdownTable(FILE_COLUMNS, []),
    ];
    return [blocks.filter(Boolean).join("\n"), ""];
  });
