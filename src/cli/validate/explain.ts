import type { FindingKind } from "../../core/finding.js";
import { catalogue } from "../../formats/catalogue.js";
import { printLines } from "../../system/print.js";
import { colorsFor, columnsOf } from "../../system/terminal.js";
import { kindsNamed } from "./codes.js";

const WIDEST_TEXT = 100;

function explanationLines({ code, severity, title, explanation }: FindingKind): string[] {
  const width = Math.max(20, Math.min(WIDEST_TEXT, columnsOf(process.stdout)) - 2);
  const lines = explanation.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return [`${colorsFor(process.stdout).bold(code)} (${severity}): ${title}`, ...lines.map((line) => `  ${line}`)];
}

function listLines(): string[] {
  const width = Math.max(...catalogue.map(({ code }) => code.length));
  return catalogue.map(({ code, severity, title }) => `${code.padEnd(width)}  ${severity.padEnd(7)}  ${title}`);
}

export function explain(pattern: string | true): Promise<void> {
  if (pattern === true) return printLines(listLines());
  return printLines(kindsNamed(pattern).flatMap((kind, index) => [...(index ? [""] : []), ...explanationLines(kind)]));
}
