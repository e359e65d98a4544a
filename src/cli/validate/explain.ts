import type { FindingKind } from "../../core/finding.js";
import { catalogue } from "../../formats/catalogue.js";
import { indented } from "../../report/text-layout.js";
import { printLines } from "../../system/print.js";
import { colorsFor, columnsOf } from "../../system/terminal.js";
import { kindsNamed } from "./codes.js";

const WIDEST_TEXT = 100;

function explanationLines({ code, severity, title, explanation }: FindingKind): string[] {
  const lines = indented(explanation, "  ", Math.min(WIDEST_TEXT, columnsOf(process.stdout)));
  return [`${colorsFor(process.stdout).bold(code)} (${severity}): ${title}`, ...lines];
}

function listLines(): string[] {
  const width = Math.max(...catalogue.map(({ code }) => code.length));
  return catalogue.map(({ code, severity, title }) => `${code.padEnd(width)}  ${severity.padEnd(7)}  ${title}`);
}

export function explain(pattern: string | true): Promise<void> {
  if (pattern === true) return printLines(listLines());
  return printLines(kindsNamed(pattern).flatMap((kind, index) => [...(index ? [""] : []), ...explanationLines(kind)]));
}
