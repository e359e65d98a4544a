import type { Finding, Severity, Verdict } from "../core/finding.js";
import { printable } from "../core/printable.js";
import { hex } from "../core/wording.js";
import type { Colors } from "../system/terminal.js";

const SEVERITY_COLOR = { error: "red", warning: "yellow", note: "cyan" } as const satisfies Record<Severity, string>;
const VERDICT_COLOR = { valid: "green", damaged: "red", unrecognized: "yellow", refused: "magenta" } as const;

export function placeOf({ offset, line, column }: Finding): string {
  return line === undefined ? `byte ${offset} (0x${hex(offset, 1)})` : `line ${line}, column ${column ?? 1}`;
}

export const paintVerdict = (verdict: Verdict, colors: Colors, text: string = verdict): string =>
  colors.bold(colors[VERDICT_COLOR[verdict]](text));

export function findingHeading(finding: Finding, colors: Colors): string {
  return `${colors[SEVERITY_COLOR[finding.severity]](finding.severity)} ${finding.code} at ${placeOf(finding)}`;
}

export function findingLine(finding: Finding, colors: Colors): string {
  return `${findingHeading(finding, colors)}: ${printable(finding.message)}`;
}
