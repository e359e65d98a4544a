import type { Finding, FindingKind } from "./finding.js";
import { inFileOrder } from "./gaps.js";
import { generalFindings } from "./general-findings.js";
import type { Span } from "./node.js";
import { plural } from "./wording.js";

export function makeFinding({ code, severity }: FindingKind, { offset, length }: Span, message: string): Finding {
  return { code, severity, message, offset, length };
}

/** The findings of one file, with repeats of a code counted instead of kept. */
export class FindingList {
  private readonly kept: Finding[] = [];
  private readonly counts = new Map<string, number>();

  constructor(private readonly maxOfOneCode: number) {}

  /** How many more findings of a kind would be listed. */
  room({ code }: { code: string }): number {
    return Math.max(0, this.maxOfOneCode - (this.counts.get(code) ?? 0));
  }

  get hasError(): boolean {
    return this.kept.some(({ severity }) => severity === "error");
  }

  add(finding: Finding): void {
    if (this.room(finding) > 0) this.kept.push(finding);
    this.count(finding, 1);
  }

  /** Counts findings for which there was no room. */
  count({ code }: { code: string }, findings: number): void {
    this.counts.set(code, (this.counts.get(code) ?? 0) + findings);
  }

  /** In file order, then a note for each code that overflowed. */
  finish(): Finding[] {
    const findings = inFileOrder(this.kept.slice());
    for (const [code, count] of this.counts) {
      if (count <= this.maxOfOneCode) continue;
      const message = `${plural(count - this.maxOfOneCode, "more finding")} of ${code} not listed`;
      findings.push(makeFinding(generalFindings.moreFindings, { offset: 0, length: 0 }, message));
    }
    return findings;
  }
}
