import type { VNode } from "preact";
import type { Severity } from "../../core/finding.js";

const SIGNS: Record<Severity, string> = { error: "✕", warning: "!", note: "i" };

/** Severities differ in shape and sign as well as in colour. */
export function SeverityIcon({ severity }: { severity: Severity }): VNode {
  return (
    <span class={`icon ${severity}`} role="img" aria-label={severity}>
      {SIGNS[severity]}
    </span>
  );
}
