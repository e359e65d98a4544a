import { create, fragment } from "xmlbuilder2";
import type { Report } from "../report.js";
import { xmlText } from "../xml-text.js";
import { INCOMPLETE, plainFindingLine, settingsPhrases } from "./phrases.js";
import { fails, NO_FORMAT, SEVERITIES, type Summary } from "./summary.js";
import { type Settings, summaryFirst, TOOL, type WriterFactory } from "./writer.js";

type Element = ReturnType<typeof fragment>;

const SUITE = "kt-validate";
const TEST_CASES = "<testcase/>";

function addProperties(parent: Element, properties: Record<string, string>): void {
  const list = parent.ele("properties");
  for (const [name, value] of Object.entries(properties)) list.ele("property", { name, value: xmlText(value) });
}

function testCase(report: Report, strict?: boolean): string {
  const { path, format, verdict, sha256, size, findings } = report;
  const element = fragment().ele("testcase", { classname: xmlText(format ?? NO_FORMAT), name: xmlText(path) });
  addProperties(element, { verdict, size: String(size), sha256 });
  const lines = findings.map((finding) => xmlText(plainFindingLine(finding))).join("\n");
  if (fails(report, strict)) {
    const [worst] = SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity));
    const attributes = { type: xmlText(worst?.code ?? verdict), message: xmlText(worst?.message ?? verdict) };
    element.ele(verdict === "refused" ? "error" : "failure", attributes).txt(lines);
  } else if (lines) {
    element.ele("system-out").txt(lines);
  }
  return `    ${element.end()}\n`;
}

function frame(summary: Summary, settings: Settings): [string, string] {
  const failures = summary.damaged + summary.unrecognized + (settings.strict ? summary.withWarnings : 0);
  const counts = { name: SUITE, tests: summary.files, failures, errors: summary.refused };
  const suite = create({ encoding: "UTF-8" }).ele("testsuites", counts).ele("testsuite", counts);
  addProperties(suite, {
    tool: `${TOOL.name} ${TOOL.version}`,
    settings: settingsPhrases(settings).join("; "),
    complete: String(summary.complete),
  });
  suite.ele("testcase");
  if (!summary.complete) suite.ele("system-err").txt(INCOMPLETE);
  const [before, after] = suite.end({ prettyPrint: true }).split(`    ${TEST_CASES}\n`);
  return [before!, `${after}\n`];
}

/** A test case a file. One that could not be checked is an error; any other that does not pass is a failure. */
export const junitWriter: WriterFactory = (write, { settings = {} }) =>
  summaryFirst(
    write,
    ({ report }) => testCase(report, settings.strict),
    (summary) => frame(summary, settings),
  );
