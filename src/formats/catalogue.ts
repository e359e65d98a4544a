import type { FindingKind } from "../core/finding.js";
import { generalFindings } from "../core/general-findings.js";
import { carvingFindings } from "./carving/findings.js";
import { evidenceFindings } from "./evidence/findings.js";
import { formats } from "./registry.js";
import { userSpecFindings } from "./user-spec/findings.js";

/** Every finding that checking or carving a file can raise, each once. */
export const catalogue: readonly FindingKind[] = [
  ...new Set([
    ...Object.values(generalFindings),
    ...Object.values(evidenceFindings),
    ...Object.values(carvingFindings),
    ...formats.flatMap((format) => format.findings),
    ...Object.values(userSpecFindings),
  ]),
];

export const kindOf = (code: string): FindingKind | undefined => catalogue.find((kind) => kind.code === code);
