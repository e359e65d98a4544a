import type { FindingKind } from "../core/finding.js";
import { generalFindings } from "../core/general-findings.js";
import { evidenceFindings } from "./evidence/findings.js";
import { formats } from "./registry.js";

/** Every finding that checking a file can raise, each once. */
export const catalogue: readonly FindingKind[] = [
  ...new Set([
    ...Object.values(generalFindings),
    ...Object.values(evidenceFindings),
    ...formats.flatMap((format) => format.findings),
  ]),
];

export const kindOf = (code: string): FindingKind | undefined => catalogue.find((kind) => kind.code === code);
