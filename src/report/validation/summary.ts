import type { Severity, Verdict } from "../../core/finding.js";
import type { Report } from "../report.js";

export const VERDICTS: readonly Verdict[] = ["valid", "damaged", "unrecognized", "refused"];
export const SEVERITIES: readonly Severity[] = ["error", "warning", "note"];
export const NO_FORMAT = "unknown";

export type VerdictCounts = Record<Verdict, number>;

export interface CodeCount {
  severity: Severity;
  files: number;
  findings: number;
}

export interface Summary extends VerdictCounts {
  files: number;
  bytes: number;
  /** Valid files that have a warning. */
  withWarnings: number;
  /** False when the run was interrupted, or merged without all of its shards. */
  complete: boolean;
  formats: Record<string, VerdictCounts>;
  codes: Record<string, CodeCount>;
}

export const countOf = ({ findings }: Report, severity: Severity): number =>
  findings.reduce((count, finding) => count + (finding.severity === severity ? 1 : 0), 0);

export const isValidWithWarnings = (report: Report): boolean =>
  report.verdict === "valid" && countOf(report, "warning") > 0;

export const fails = (report: Report, strict = false): boolean =>
  report.verdict !== "valid" || (strict && isValidWithWarnings(report));

const noVerdicts = (): VerdictCounts => ({ valid: 0, damaged: 0, unrecognized: 0, refused: 0 });

const byName = <Value>(map: Map<string, Value>): [string, Value][] => [...map].sort(([a], [b]) => (a < b ? -1 : 1));

export class Tally {
  private readonly totals = { files: 0, bytes: 0, ...noVerdicts(), withWarnings: 0 };
  private readonly formats = new Map<string, VerdictCounts>();
  private readonly codes = new Map<string, CodeCount>();

  add(report: Report): void {
    this.totals.files++;
    this.totals.bytes += report.size;
    this.totals[report.verdict]++;
    if (isValidWithWarnings(report)) this.totals.withWarnings++;
    const format = report.format ?? NO_FORMAT;
    if (!this.formats.has(format)) this.formats.set(format, noVerdicts());
    this.formats.get(format)![report.verdict]++;
    const seen = new Set<string>();
    for (const { code, severity } of report.findings) {
      const count = this.codes.get(code) ?? { severity, files: 0, findings: 0 };
      count.findings++;
      if (!seen.has(code)) count.files++;
      seen.add(code);
      this.codes.set(code, count);
    }
  }

  /** Formats come by name; codes by severity, then the most widespread first. */
  summary(complete = true): Summary {
    const rank = ({ severity }: CodeCount): number => SEVERITIES.indexOf(severity);
    const codes = byName(this.codes).sort(([, a], [, b]) => rank(a) - rank(b) || b.files - a.files);
    return {
      ...this.totals,
      complete,
      formats: Object.fromEntries(byName(this.formats)),
      codes: Object.fromEntries(codes),
    };
  }
}
