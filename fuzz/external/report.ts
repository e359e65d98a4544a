import { printable } from "../../src/core/printable.js";
import { markdownText } from "../../src/report/markdown.js";
import { tableText } from "../../src/report/terminal-table.js";
import type { Table } from "../../src/report/validation/phrases.js";
import type { Colors } from "../../src/system/terminal.js";
import { countsOf, type Tally } from "../engine/tally.js";
import type { WorkingFolder } from "../folder/working-folder.js";
import { groupBy } from "../mutators/layout.js";
import { failureBlocks, table } from "../report/markdown.js";
import { type FuzzReport, makeFuzzReport, type ReportedFailure, sumOf } from "../report/report.js";
import { oracleTable, summarySentence } from "../report/sections.js";
import { failureText } from "../report/terminal.js";
import { isCounted, OUTCOME_NAMES, OUTCOMES } from "./outcomes.js";

const ANSWERS = ["accepted", "rejected", ...OUTCOME_NAMES];
const LEGEND =
  "ours: our verdict on the mutant (other: none, or another format); agreed: as it should be; the rest are outcomes";

/** How the decoder answered the mutants of one format that got one verdict from us. */
export interface AnswerRow {
  format: string;
  verdict: string;
  runs: number;
  /** `accepted` and `rejected` are the runs without a fault; the other keys are outcomes. */
  counts: Record<string, number>;
}

export interface ExternalReport extends FuzzReport {
  command: string;
  /** The failures whose outcome `--fail-on` leaves out. */
  tolerated: ReportedFailure[];
  answers: AnswerRow[];
}

function answersOf(tally: Tally): AnswerRow[] {
  return groupBy(countsOf(tally, "answer"), ({ words }) => `${words[0]} ${words[1]}`).map((cells) => {
    const [format = "", verdict = ""] = cells[0]!.words;
    const counts = ANSWERS.map((answer) => [answer, cells.find(({ words }) => words[2] === answer)?.count ?? 0]);
    return { format, verdict, runs: sumOf(cells, ({ count }) => count), counts: Object.fromEntries(counts) };
  });
}

/** The figures about our own readers are emptied, since they say nothing of the decoder. */
export function makeExternalReport(folder: WorkingFolder): ExternalReport {
  const { read, tally } = folder.state;
  const report = makeFuzzReport(folder);
  const failures = report.failures.filter((failure) => isCounted(failure, read));
  return {
    ...report,
    failures,
    oracles: OUTCOME_NAMES.filter((oracle) => isCounted({ oracle }, read)).map((name) => ({
      name,
      promise: OUTCOMES[name],
      failures: failures.filter(({ oracle }) => oracle === name).length,
    })),
    coverage: { reached: 0, branches: 0, parts: [], files: [] },
    codesNeverReached: [],
    command: read.exec!,
    tolerated: report.failures.filter((failure) => !isCounted(failure, read)),
    answers: answersOf(tally),
  };
}

/** An outcome that never happened gets no column. */
function answerTable({ answers }: ExternalReport): Table {
  const seen = OUTCOME_NAMES.filter((name) => answers.some(({ counts }) => counts[name]! > 0));
  return {
    head: ["format", "ours", "runs", "agreed", ...seen],
    rows: answers.map(({ format, verdict, runs, counts }) => [
      format,
      verdict,
      runs,
      counts.accepted! + counts.rejected!,
      ...seen.map((name) => counts[name]!),
    ]),
  };
}

const summaryOf = (report: ExternalReport): string =>
  summarySentence(report) + (report.tolerated.length > 0 ? `, ${report.tolerated.length} tolerated` : "");

export function externalMarkdown(report: ExternalReport): string {
  const section = (title: string, failures: readonly ReportedFailure[]): string[] =>
    failures.length > 0 ? [title, ...failures.flatMap(failureBlocks)] : [];
  const blocks = [
    "# kt-fuzz report",
    `**${summaryOf(report)}.**`,
    `kt-forensics ${report.version}; command: ${markdownText(report.command)}`,
    ...section("## Failures", report.failures),
    ...section("## Tolerated by --fail-on", report.tolerated),
    "## Oracles",
    table(oracleTable(report)),
    "## How the decoder answered",
    `Columns: ${LEGEND}.`,
    table(answerTable(report)),
  ];
  return `${blocks.join("\n\n")}\n`;
}

export function externalTerminal(report: ExternalReport, details: string, colors: Colors): string {
  const paint = report.failures.length > 0 ? colors.red : colors.green;
  return [
    tableText(answerTable(report)),
    report.answers.length > 0 ? `${colors.dim(LEGEND)}\n` : "",
    `Report: ${printable(details)}\n`,
    ...report.tolerated.map((failure) => `\n${failureText(failure, colors.yellow("TOLERATED"))}`),
    ...report.failures.map((failure) => `\n${failureText(failure, colors.red("FAILED"))}`),
    `\n${colors.bold(paint(summaryOf(report)))}\n`,
  ].join("");
}
