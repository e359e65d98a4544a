import { type Finding, isRefusal } from "../../core/finding.js";
import { makeFinding } from "../../core/finding-list.js";
import { plural } from "../../core/wording.js";
import { evidenceFindings } from "./findings.js";
import { SECTOR } from "./sectors.js";

/** When zeros took the place of a container's end, each part that lay there has an error. They become one, at the cut. */
export function blameZeroedTail(bytes: Uint8Array, findings: Finding[]): Finding[] {
  const errors = findings.filter(({ severity }) => severity === "error");
  if (errors.length < 2 || errors.some(isRefusal)) return findings;
  const offset = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const length = bytes.length - offset;
  const inTail = errors.filter((error) => error.offset >= offset);
  if (length < SECTOR || inTail.length < 2) return findings;
  const message = `the data ends here, and ${plural(length, "zero byte")} stand in for the rest: ${inTail[0]!.message}`;
  const standing = findings.filter((finding) => finding.offset < offset || finding.severity === "note");
  const cut = makeFinding(evidenceFindings.paddedCut, { offset, length }, message);
  return [...standing, inTail[0]!.pixels ? { ...cut, pixels: inTail[0]!.pixels } : cut];
}
