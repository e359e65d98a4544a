import type { FindingKind } from "../../core/finding.js";

export const carvingFindings = {
  reason: {
    code: "carve.reason",
    severity: "error",
    title: "The carver saw more than the carved file shows",
    explanation:
      "Only the page of `kt-carve --html` has this finding. The carved bytes may break no rule, but the carver also saw what followed them: other data that runs on past the last pixel, the start of the next file, or more of the file than `--max-length` allows. kt-validate sees the file alone, and may call it valid.",
  },
} as const satisfies Record<string, FindingKind>;
