import { create } from "xmlbuilder2";
import { xmlText } from "../../src/report/xml-text.js";
import type { FuzzReport } from "./report.js";
import { failureLines, summarySentence } from "./sections.js";

/** A test case for each failure, and one for each oracle that has none. */
export function junitReport(report: FuzzReport): string {
  const passed = report.oracles.filter(({ failures }) => failures === 0);
  const counts = {
    name: "kt-fuzz",
    tests: passed.length + report.failures.length,
    failures: report.failures.length,
    time: report.seconds,
  };
  const suite = create({ encoding: "UTF-8" }).ele("testsuites", counts).ele("testsuite", counts);
  for (const { name, promise } of passed) suite.ele("testcase", { classname: name, name: promise });
  for (const failure of report.failures) {
    suite
      .ele("testcase", { classname: xmlText(failure.oracle), name: xmlText(`${failure.format}: ${failure.cause}`) })
      .ele("failure", { type: xmlText(failure.oracle), message: xmlText(failure.message) })
      .txt([...failureLines(failure), failure.replay].map(xmlText).join("\n"));
  }
  suite.ele("system-out").txt(summarySentence(report));
  return `${suite.end({ prettyPrint: true })}\n`;
}
