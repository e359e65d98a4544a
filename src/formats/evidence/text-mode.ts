import type { Finding } from "../../core/finding.js";
import { makeFinding } from "../../core/finding-list.js";
import type { DecodeOptions } from "../../core/options.js";
import { plural } from "../../core/wording.js";
import { decode } from "../read.js";
import { formatById } from "../registry.js";
import { evidenceFindings } from "./findings.js";
import { MOST_PIXELS } from "./subject.js";

const LF = 0x0a;
const CR = 0x0d;
/** One pair is in many a healthy file; this many with no lone LF are in next to none. */
const PAIRS_FOR_PROOF = 2;

/** Undefined at the first LF that stands alone, which comes early in nearly every healthy file. */
function countPairs(bytes: Uint8Array): number | undefined {
  let pairs = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1), pairs++) {
    if (bytes[at - 1] !== CR) return undefined;
  }
  return pairs;
}

const isSound = ({ findings }: { findings: readonly Finding[] }): boolean =>
  findings.every(({ severity }) => severity === "note");

/** Whether LF became CR LF throughout a binary file. Trying the reverse is the proof. */
export function textModeTransfer(
  bytes: Uint8Array,
  { format, fileName, maxPixels }: DecodeOptions,
): Finding | undefined {
  const pairs = countPairs(bytes);
  if (!pairs || !bytes.includes(0)) return undefined;
  const options = {
    format,
    fileName,
    maxPixels: Math.min(maxPixels ?? MOST_PIXELS, MOST_PIXELS),
    onImage: (): void => {},
  };
  const asItIs = decode(bytes, options);
  if (asItIs.format === null || asItIs.verdict === "refused" || isSound(asItIs)) return undefined;
  // CR LF is at home in text, so there only a repair counts, as of a map inside a PNG.
  const mayBeText = typeof format === "object" || !formatById(asItIs.format).storesPixelValues;
  if (mayBeText && asItIs.verdict === "valid") return undefined;
  const undone = decode(
    bytes.filter((byte, at) => byte !== CR || bytes[at + 1] !== LF),
    options,
  );
  const first = { offset: bytes.indexOf(LF) - 1, length: 2 };
  const seen = pairs === 1 ? "the only LF has a CR before it" : `all ${plural(pairs, "LF")} have a CR before them`;
  if (pairs >= PAIRS_FOR_PROOF && undone.verdict === "valid" && undone.findings.length < asItIs.findings.length) {
    const message = `${seen}, and without those the file is sound: it was copied as text, which moved everything from here on`;
    return makeFinding(evidenceFindings.textMode, first, message);
  }
  if (mayBeText || (pairs < PAIRS_FOR_PROOF && !isSound(undone))) return undefined;
  return makeFinding(evidenceFindings.lineEndings, first, `${seen}; the file may have been copied as text`);
}
